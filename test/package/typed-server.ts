// Compiled in a project that has installed tessera-verifier, and has no DOM. It is never run.
import { createResolver, type Network, TesseraError, verify } from 'tessera-verifier';

export async function holderOf(token: string, networks: Network[]): Promise<string | undefined> {
  const resolver = createResolver({ networks, fetch });
  // @ts-expect-error There is no such ledger.
  createResolver({ networks: [{ ledger: 'paper', name: 'local', urls: [] }] });
  // @ts-expect-error A resolver is required.
  await verify(token, {});

  const report = await verify(token, { resolver, audience: 'https://your.site', nonce: 'n' });
  // @ts-expect-error There is no such verdict.
  if (report.verdict === 'fine') return undefined;
  return report.holder;
}

export const wrongPart = (error: unknown): string | undefined =>
  error instanceof TesseraError ? error.details.path : undefined;
