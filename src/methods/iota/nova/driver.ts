import * as v from 'valibot';
import { once } from '../../../base/once.ts';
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

/** No did:iota was specified for IOTA 2.0, so a network has only funds and timestamps. */
export const novaDriver: LedgerDriver<NovaNetwork> = {
  schema,
  healthProbe({ name }) {
    const current = v.object({ parameters: v.object({ bech32Hrp: servesNetwork(name) }) });
    const expected = v.object({ protocolParameters: v.tuple([current]), status: IN_SYNC });
    return { path: '/api/core/v3/info', expected };
  },
  async connect(network, environment) {
    const { utxoLedger } = await import('../utxo/utxo-ledger.ts');
    const client = once(async () =>
      (await import('./nova-client.ts')).novaClient(network, environment),
    );
    return { ledger: utxoLedger(network, environment, client) };
  },
};
