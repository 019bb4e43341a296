import type { Environment } from '../../environment.ts';
import { BlockLedger, prepareTaggedData } from '../utxo/block-ledger.ts';
import type { UtxoClient } from '../utxo/utxo-ledger.ts';
import { StardustBlocks } from './blocks.ts';
import { TAGGED_DATA } from './codec.ts';
import type { StardustNetwork } from './driver.ts';
import { StardustNodes } from './nodes.ts';
import { preparePayment } from './transactions.ts';

export function stardustClient(
  network: StardustNetwork,
  environment: Environment,
): UtxoClient<StardustNodes> {
  const nodes = new StardustNodes(network, environment);
  const blocks = new StardustBlocks(nodes);
  return {
    nodes,
    ledger: new BlockLedger(blocks),
    preparePayment: (to, amount, actor) => preparePayment(nodes, to, amount, actor),
    prepareTimestamp: async (hash) => prepareTaggedData(TAGGED_DATA, hash),
    readTimestamp: (blockId) => blocks.readTimestamp(blockId),
  };
}
