import { TesseraError } from '../../base/errors.ts';
import type { DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Records } from '../../vault/records.ts';
import type { Accounts } from '../core/accounts.ts';
import { describeWrite } from './describe.ts';
import type { IntentOf } from './intent.ts';
import type { Plan } from './plan.ts';
import { OUTBOX } from '../outbox/records.ts';

/** A write that takes the place of a stuck one, to do the same or nothing for a higher fee. */
export async function planReplacement(
  records: Records,
  accounts: Accounts,
  method: DidMethod,
  { writeId, how }: IntentOf<'replace'>,
): Promise<Plan> {
  const stuck = await records.get(OUTBOX, writeId);
  if (stuck?.methodId !== method.id || stuck.outcome) {
    const hasArrived = stuck?.outcome?.status === 'confirmed';
    const news = hasArrived ? 'the write has taken effect' : 'the write no longer waits';
    throw new TesseraError('conflict', `It is too late: ${news}.`);
  }

  const description = await describeWrite(records, stuck);
  const plan: Plan = {
    method,
    account: await accounts.get(method, stuck.account ?? 0),
    title: 'Cancelled a stuck write',
    details: [description],
    isCancellation: true,
    effect: { changes: [], replacement: { how, description } },
    prepare: (actor) =>
      supported(method.ledger?.replace?.(stuck.write, how, actor), 'replacing a write'),
  };
  if (how === 'cancel') return plan;

  const { identityId, title, details, payment, replaces, draftSteps, isCancellation } = stuck;
  return { ...plan, identityId, title, details, payment, replaces, draftSteps, isCancellation };
}
