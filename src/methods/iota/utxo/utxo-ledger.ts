import type { Actor, Ledger, PreparedWrite, Stamp } from '../../../did/ledger.ts';
import type { Environment } from '../../environment.ts';
import { askFaucet } from '../../faucet.ts';
import { networkIdOf } from '../../driver.ts';
import { addressOfKey, fromBech32, toBech32 } from './addresses.ts';
import type { BlockLedger } from './block-ledger.ts';
import { totalOf } from './coins.ts';
import type { RestNodes, UtxoNetwork } from './rest-nodes.ts';

/** The part of a generation's code that talks to its nodes. */
export interface UtxoClient<Nodes extends RestNodes = RestNodes> {
  readonly nodes: Nodes;
  readonly ledger: BlockLedger;
  preparePayment(to: string, amount: bigint, actor: Actor): Promise<PreparedWrite>;
  prepareTimestamp(hash: Uint8Array, actor: Actor): Promise<PreparedWrite>;
  readTimestamp(blockId: string): Promise<Stamp | undefined>;
}

/** What Stardust and IOTA 2.0 both offer. `client` loads the rest of the code. */
export function utxoLedger(
  network: UtxoNetwork,
  { fetch }: Environment,
  client: () => Promise<UtxoClient>,
): Ledger {
  const { name: prefix, faucet } = network;
  const queue = faucet?.replace(/(\/api\/enqueue)?\/?$/, '/api/enqueue');
  return {
    id: networkIdOf(network),
    kind: network.ledger,
    name: prefix,
    submit: async (write, attempt) => (await client()).ledger.submit(write, attempt),
    outcomeOf: async (write) => (await client()).ledger.outcomeOf(write),

    funds: {
      canSponsor: false,
      currency: async () => (await (await client()).nodes.info()).currency,
      addressOf: (publicJwk) => toBech32(prefix, addressOfKey(publicJwk)),
      parseAddress: (text) => toBech32(prefix, fromBech32(prefix, text)),
      balanceOf: async (address) => String(totalOf(await (await client()).nodes.coinsOf(address))),
      send: async (to, amount, actor) => (await client()).preparePayment(to, BigInt(amount), actor),
      ...(queue && { requestFunds: (address) => askFaucet(fetch, queue, address) }),
    },

    timestamps: {
      prepare: async (hash, actor) => (await client()).prepareTimestamp(hash, actor),
      read: async (blockId) => (await client()).readTimestamp(blockId),
    },
  };
}
