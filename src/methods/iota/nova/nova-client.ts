import type { Environment } from '../../environment.ts';
import { BlockLedger, prepareTaggedData } from '../utxo/block-ledger.ts';
import type { UtxoClient } from '../utxo/utxo-ledger.ts';
import { NovaBlocks } from './blocks.ts';
import { TAGGED_DATA } from './codec.ts';
import type { NovaNetwork } from './driver.ts';
import { NovaNodes } from './nodes.ts';
import { preparePayment } from './signing.ts';

export function novaClient(network: NovaNetwork, environment: Environment): UtxoClient {
  const nodes = new NovaNodes(network, environment);
  const blocks = new NovaBlocks(nodes);
  return {
    nodes,
    ledger: new BlockLedger(blocks),
    preparePayment: (to, amount, actor) => preparePayment(nodes, to, amount, actor),
    readTimestamp: (blockId) => blocks.readTimestamp(blockId),
    async prepareTimestamp(hash, { account }) {
      await nodes.checkMayIssue(account.publicJwk);
      return prepareTaggedData(TAGGED_DATA, hash);
    },
  };
}
