/**
 * What became of one transaction. A provider may answer each question from another node, so no
 * conclusion rests on something that a node does not show: each names the transaction that won.
 */
import { hasCode } from '../../base/errors.ts';
import type { ChainBlock, OtherWrite } from '../../did/ledger.ts';
import type { Call, EthereumNode, Receipt } from './node-client.ts';
import { type SignedTransaction, writesFrom } from './payload.ts';

export type Inclusion =
  /** Its nonce is free, as far as the node can see. */
  | { kind: 'waiting' }
  /** Its nonce is used, and the node does not show by what, or with which result. */
  | { kind: 'unclear' }
  /** It is in a block, or one that makes the same call is, as when a fee was raised. */
  | { kind: 'included'; hash: string; receipt: Receipt }
  | { kind: 'displaced'; block: ChainBlock };

/** The transaction that has used a nonce. */
interface Winner {
  hash: string;
  call: Call;
  block: ChainBlock;
}

const signing = (): Promise<typeof import('./signing.ts')> => import('./signing.ts');

export async function findInclusion(
  node: EthereumNode,
  from: string,
  transaction: SignedTransaction,
  otherWrites?: OtherWrite[],
): Promise<Inclusion> {
  const { hash, nonce } = transaction;
  const ownReceipt = await node.receipt(hash);
  if (ownReceipt) return { kind: 'included', hash, receipt: ownReceipt };
  if ((await node.nextNonce(from, 'latest')) <= nonce) return { kind: 'waiting' };

  const known = writesFrom(from, otherWrites).flatMap((other) => other.transactions);
  const rivals = known.filter((other) => other.nonce === nonce && other.hash !== hash);
  const winner = (await winnerAmong(node, rivals)) ?? (await winnerInBlocks(node, from, nonce));
  if (!winner) return { kind: 'unclear' };
  if (!isSameCall(winner.call, (await signing()).readTransaction(transaction))) {
    return { kind: 'displaced', block: winner.block };
  }
  const receipt = await node.receipt(winner.hash);
  return receipt ? { kind: 'included', hash: winner.hash, receipt } : { kind: 'unclear' };
}

export function blockOf({ blockNumber, blockHash }: Receipt): ChainBlock {
  return { number: blockNumber, hash: blockHash };
}

async function winnerAmong(
  node: EthereumNode,
  rivals: SignedTransaction[],
): Promise<Winner | undefined> {
  for (const rival of rivals) {
    const receipt = await node.receipt(rival.hash);
    if (!receipt) continue;
    const call = (await signing()).readTransaction(rival);
    return { hash: rival.hash, call, block: blockOf(receipt) };
  }
  return undefined;
}

async function winnerInBlocks(
  node: EthereumNode,
  from: string,
  nonce: number,
): Promise<Winner | undefined> {
  const block = await node.findFullBlock(await blockThatUsed(node, from, nonce));
  const found = block?.transactions.find(
    (it) => it.from === from.toLowerCase() && it.nonce === BigInt(nonce),
  );
  if (!block || !found) return undefined;
  const call = { to: found.to ?? '', data: found.input ?? '', value: found.value ?? 0n };
  return { hash: found.hash, call, block: { number: block.number, hash: block.hash } };
}

/** A guess, which the block itself must bear out: most nodes keep only their latest states. */
async function blockThatUsed(node: EthereumNode, from: string, nonce: number): Promise<number> {
  async function isUsedAt(block: number): Promise<boolean> {
    try {
      return (await node.nextNonce(from, block)) > nonce;
    } catch (error) {
      if (hasCode(error, 'unreachable')) return false;
      throw error;
    }
  }

  let used = (await node.head()).number;
  let free = used - 1;
  for (let stride = 2; free >= 0 && (await isUsedAt(free)); stride *= 2) {
    [used, free] = [free, Math.max(-1, free - stride)];
  }
  while (used - free > 1) {
    const middle = Math.floor((used + free) / 2);
    if (await isUsedAt(middle)) used = middle;
    else free = middle;
  }
  return used;
}

function isSameCall(a: Call, b: Call): boolean {
  const textOf = ({ to, data, value }: Call): string => `${to} ${data} ${value}`.toLowerCase();
  return textOf(a) === textOf(b);
}
