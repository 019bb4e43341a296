import * as v from 'valibot';
import { textSchema } from '../../base/schema.ts';
import { chainIdProbe, hexField, type LedgerDriver, urlField, urlsField } from '../driver.ts';

const schema = v.object({
  ledger: v.literal('ethr'),
  name: textSchema(64),
  urls: urlsField,
  chainId: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
  registry: hexField(/^0x[\da-f]{40}$/, '0x and 40 hex digits'),
  faucet: v.optional(urlField),
});

export type EthrNetwork = v.InferOutput<typeof schema>;

export const ethrDriver: LedgerDriver<EthrNetwork> = {
  schema,
  healthProbe: ({ chainId }) => chainIdProbe('eth_chainId', `0x${chainId.toString(16)}`),
  connect: async (network, environment) =>
    (await import('./ethr-method.ts')).connectEthr(network, environment),
};
