import * as v from 'valibot';
import {
  IN_SYNC,
  type LedgerDriver,
  objectIdField,
  servesNetwork,
  shortNameField,
  urlField,
  urlsField,
} from '../../driver.ts';

const schema = v.object({
  ledger: v.literal('nova'),
  /** The network's Bech32 prefix. */
  name: shortNameField,
  urls: urlsField,
  faucet: v.optional(urlField),
  /** The account whose credit pays for blocks. It must list the keys that sign them. */
  issuerId: objectIdField,
});

export type NovaNetwork = v.InferOutput<typeof schema>;

export const novaDriver: LedgerDriver<NovaNetwork> = {
  schema,
  healthProbe({ name }) {
    const current = v.object({ parameters: v.object({ bech32Hrp: servesNetwork(name) }) });
    const expected = v.object({ protocolParameters: v.tuple([current]), status: IN_SYNC });
    return { path: '/api/core/v3/info', expected };
  },
  connect: async (network, environment) =>
    (await import('./nova-ledger.ts')).connectNova(network, environment),
};
