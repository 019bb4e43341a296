import { TesseraError } from '../../base/errors.ts';
import type { OtherWrite } from '../../did/ledger.ts';
import { finalityOf } from './finality.ts';
import type { EthereumNode } from './node-client.ts';
import { type SignedTransaction, writesFrom } from './payload.ts';

/** Where a new write goes in the account's sequence of transactions. */
export interface NonceSlot {
  nonce: number;
  /** The undecided transactions that have this nonce, each with the id of its write. */
  rivals: (SignedTransaction & { transactionId: string })[];
  /** Set when it comes behind a waiting transaction of which the wallet has no record. */
  followsUnknown?: boolean;
}

/**
 * A new write takes the nonce of one that waits, so that only one of the two can take effect.
 * Behind it, it would be stuck too, and then pay as well.
 */
export async function nextNonceSlot(
  node: EthereumNode,
  from: string,
  otherWrites?: OtherWrite[],
): Promise<NonceSlot> {
  const [unused, unclaimed] = await Promise.all([
    node.nextNonce(from, 'latest'),
    node.nextNonce(from, 'pending'),
  ]);
  await checkNodeIsCurrent(node, from, unused, otherWrites);

  const waiting = undecidedTransactions(from, otherWrites).filter((it) => it.nonce >= unused);
  const nonce = Math.min(Math.max(unused, unclaimed), ...waiting.map((it) => it.nonce));
  return { ...nonceSlotAt(nonce, from, otherWrites), followsUnknown: nonce > unused };
}

export function nonceSlotAt(nonce: number, from: string, otherWrites?: OtherWrite[]): NonceSlot {
  const rivals = undecidedTransactions(from, otherWrites).filter((it) => it.nonce === nonce);
  return { nonce, rivals };
}

function undecidedTransactions(from: string, otherWrites?: OtherWrite[]): NonceSlot['rivals'] {
  return writesFrom(from, otherWrites)
    .filter(({ outcome }) => !outcome)
    .flatMap(({ write: { transactionId }, transactions }) =>
      transactions.map((transaction) => ({ ...transaction, transactionId })),
    );
}

/** A payment signed with the nonce of an equal one that is through would pass for that one. */
async function checkNodeIsCurrent(
  node: EthereumNode,
  from: string,
  unused: number,
  otherWrites?: OtherWrite[],
): Promise<void> {
  for (const { outcome, transactions } of writesFrom(from, otherWrites)) {
    const block = outcome?.status === 'confirmed' ? outcome.block : undefined;
    if (!block || transactions.every(({ nonce }) => nonce < unused)) continue;
    if ((await finalityOf(node, block)) === 'dropped') continue;
    throw new TesseraError(
      'unreachable',
      'The node is behind: it does not show this account’s last transaction. Try again shortly.',
    );
  }
}
