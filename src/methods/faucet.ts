import { hostOf } from '../base/display/text.ts';
import { TesseraError } from '../base/errors.ts';
import { type Fetch, jsonPost, send } from '../base/http.ts';

const RATE_LIMIT = 'The faucet has been asked too often. Try again later.';

/** For the faucets that take `{ address }`. */
export async function askFaucet(fetch: Fetch, url: string, address: string): Promise<void> {
  const { ok, status } = await send(fetch, url, jsonPost({ address }));
  if (!ok) throw faucetRefusal(url, status);
}

export function faucetRefusal(
  url: string,
  httpStatus: number,
  reason = `HTTP ${httpStatus}`,
): TesseraError {
  const message = httpStatus === 429 ? RATE_LIMIT : `The faucet refused: ${reason}`;
  return new TesseraError('rejected', message, { host: hostOf(url), httpStatus });
}
