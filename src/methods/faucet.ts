import { TesseraError } from '../base/errors.ts';
import { type Fetch, jsonPost, send } from '../base/http.ts';

export const FAUCET_RATE_LIMIT = 'The faucet has been asked too often. Try again later.';

/** For the faucets that take `{ address }`. */
export async function askFaucet(fetch: Fetch, url: string, address: string): Promise<void> {
  const { ok, status } = await send(fetch, url, jsonPost({ address }));
  if (status === 429) throw new TesseraError('rejected', FAUCET_RATE_LIMIT);
  if (!ok) throw new TesseraError('rejected', `The faucet refused: HTTP ${status}`);
}
