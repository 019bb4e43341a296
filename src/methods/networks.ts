import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { parseJson, withoutFence } from '../base/json.ts';
import { parseWith } from '../base/schema.ts';
import type { LedgerKind } from '../did/ledger.ts';
import { networkIdOf } from './driver.ts';
import { DRIVERS } from './index.ts';

export { networkIdOf };

/**
 * One entry of a networks file: a kind of ledger, the nodes to ask, and what else that kind needs.
 *
 * @example
 * const shimmer: Network = { ledger: 'stardust', name: 'smr', urls: ['https://node.example'] };
 * createResolver({ networks: [...PUBLIC_NETWORKS, shimmer] });
 */
export type Network = v.InferOutput<(typeof DRIVERS)[LedgerKind]['schema']>;

const networkSchema = v.variant(
  'ledger',
  Object.values(DRIVERS).map(({ schema }) => schema),
);

export function parseNetworks(input: unknown): Network[] {
  if (!Array.isArray(input)) {
    throw new TesseraError('invalid-input', 'The networks must be a JSON array, in [ and ].');
  }
  const networks = input.map((entry, index) =>
    parseWith(networkSchema, entry, 'invalid-input', `Network ${index + 1}`),
  );

  const ids = networks.map(networkIdOf);
  const repeated = ids.findIndex((id, index) => ids.indexOf(id) < index);
  if (repeated >= 0) {
    throw new TesseraError(
      'invalid-input',
      `Network ${repeated + 1} is the same ledger as an earlier one. Put all its URLs in one entry.`,
      { network: networks[repeated]?.name },
    );
  }
  return networks;
}

export function parseNetworksFile(text: string): Network[] {
  return parseNetworks(parseJson(withoutFence(text), 'invalid-input', 'The networks file'));
}
