import { hasCode } from '../../base/errors.ts';
import { HOUR, toSeconds } from '../../base/time.ts';
import type { ChainBlock, Finality } from '../../did/ledger.ts';
import type { EthereumNode, Header } from './node-client.ts';

// For a chain that names no final block. Both must hold, since some make a block each second.
const SAFE_DEPTH = 64;
const SAFE_AGE = toSeconds(HOUR / 2);

/** Only another block at the same height shows a reorg. A missing one may be a node that lags. */
export async function finalityOf(node: EthereumNode, block: ChainBlock): Promise<Finality> {
  // Asked first, so that a reorg between the two questions cannot make a dropped block final.
  const finalized = await finalizedBlock(node);
  const current = await node.findHeader(block.number);
  if (!current) return 'not-yet';
  if (current.hash !== block.hash) return 'dropped';

  const isFinal = finalized ? finalized.number >= block.number : await isBuried(node, current);
  return isFinal ? 'final' : 'not-yet';
}

async function finalizedBlock(node: EthereumNode): Promise<Header | null> {
  try {
    return await node.findHeader('finalized');
  } catch (error) {
    if (hasCode(error, 'unreachable')) return null;
    throw error;
  }
}

async function isBuried(node: EthereumNode, { number, timestamp }: Header): Promise<boolean> {
  const head = await node.head();
  return head.number - number >= SAFE_DEPTH && head.timestamp - timestamp >= SAFE_AGE;
}
