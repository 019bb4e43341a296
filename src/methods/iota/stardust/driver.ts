import * as v from 'valibot';
import {
  IN_SYNC,
  type LedgerDriver,
  servesNetwork,
  shortNameField,
  urlField,
  urlsField,
} from '../../driver.ts';

const schema = v.object({
  ledger: v.literal('stardust'),
  /** The network's Bech32 prefix. */
  name: shortNameField,
  urls: urlsField,
  faucet: v.optional(urlField),
});

export type StardustNetwork = v.InferOutput<typeof schema>;

export const stardustDriver: LedgerDriver<StardustNetwork> = {
  schema,
  healthProbe: ({ name }) => ({
    path: '/api/core/v2/info',
    expected: v.object({ protocol: v.object({ bech32Hrp: servesNetwork(name) }), status: IN_SYNC }),
  }),
  connect: async (network, environment) =>
    (await import('./stardust-method.ts')).connectStardust(network, environment),
};
