import { TesseraError } from '../../base/errors.ts';
import type { Actor, PreparedWrite, Replacement, SignedWrite } from '../../did/ledger.ts';
import { addressOf } from './accounts.ts';
import { findInclusion } from './inclusion.ts';
import type { EthereumNode } from './node-client.ts';
import { nonceSlotAt } from './nonces.ts';
import { payloadOf, type SignedTransaction } from './payload.ts';
import { estimateStep, prepare, type Step } from './prepare.ts';
import { readTransaction } from './signing.ts';

/** Signs the nonce of a stuck transaction again, for a higher fee. Only one of the two can run. */
export async function prepareReplacement(
  node: EthereumNode,
  write: SignedWrite,
  how: Replacement,
  actor: Actor,
): Promise<PreparedWrite> {
  const { from, did, transactions } = payloadOf(write);
  if (addressOf(actor.account.publicJwk) !== from) {
    throw new TesseraError('unsupported', `Only ${from}, which sent this write, can replace it.`, {
      address: from,
    });
  }

  const stuck = await stuckTransaction(node, write, actor);
  const slot = nonceSlotAt(stuck.nonce, from, actor.otherWrites);
  const through = transactions.filter(({ nonce }) => nonce < stuck.nonce);

  if (how === 'cancel') {
    const nothing = await estimateStep(node, from, { to: from, data: '0x', value: 0n });
    const prepared = await prepare(node, actor, [nothing], undefined, { slot, through: [] });
    if (through.length === 0) return prepared;
    const part = `${through.length} of its ${transactions.length} transactions`;
    return { ...prepared, warning: `${part} took effect already. Cancelling does not undo that.` };
  }

  const steps: Step[] = [];
  for (const transaction of transactions.slice(through.length)) {
    const { to, data, value } = readTransaction(transaction);
    steps.push(await estimateStep(node, from, { to, data, value }));
  }
  return prepare(node, actor, steps, did, { slot, through });
}

async function stuckTransaction(
  node: EthereumNode,
  write: SignedWrite,
  { otherWrites }: Actor,
): Promise<SignedTransaction> {
  const { from, transactions } = payloadOf(write);
  for (const transaction of transactions) {
    const inclusion = await findInclusion(node, from, transaction, otherWrites);
    if (inclusion.kind === 'waiting') return transaction;
    if (inclusion.kind !== 'included' || inclusion.receipt.status !== 1) break;
  }
  throw new TesseraError(
    'conflict',
    'The write no longer waits for a block, so it is too late to replace it.',
    { transactionId: write.transactionId },
  );
}
