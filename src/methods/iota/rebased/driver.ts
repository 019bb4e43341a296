import * as v from 'valibot';
import { textSchema } from '../../../base/schema.ts';
import {
  chainIdProbe,
  hexField,
  type LedgerDriver,
  objectIdField,
  urlField,
  urlsField,
} from '../../driver.ts';

const schema = v.object({
  ledger: v.literal('rebased'),
  name: textSchema(64),
  urls: urlsField,
  chainId: hexField(/^[\da-f]{8}$/, '8 hex digits'),
  /** Oldest first. */
  packages: v.pipe(v.array(objectIdField), v.nonEmpty('Expected at least one package id')),
  migrationRegistry: v.optional(objectIdField),
  faucet: v.optional(urlField),
  faucetPage: v.optional(urlField),
  gasStation: v.optional(v.object({ url: urlField, token: v.optional(v.string()) })),
});

export type RebasedNetwork = v.InferOutput<typeof schema>;

export const rebasedDriver: LedgerDriver<RebasedNetwork> = {
  schema,
  healthProbe: ({ chainId }) => chainIdProbe('iota_getChainIdentifier', chainId),
  connect: async (network, environment) =>
    (await import('./rebased-method.ts')).connectRebased(network, environment),
};
