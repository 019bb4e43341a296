import type { PreparedWrite } from '../../did/ledger.ts';
import type { Plan } from './plan.ts';
import { type OutboxEntry, type Purpose, successorOf } from '../outbox/records.ts';

/** How a new write stands to the earlier ones on its network. */
export interface Repeats {
  /** Undecided writes that it is made in place of. Only one or the other can take effect. */
  superseded: OutboxEntry[];
  /** An undecided write that could take effect as well, and pay or create a second time. */
  duplicate?: OutboxEntry;
}

export function repeatsOf(plan: Plan, prepared: PreparedWrite, earlier: OutboxEntry[]): Repeats {
  const undecided = earlier.filter(({ outcome }) => !outcome);
  const isExcluded = (entry: OutboxEntry): boolean =>
    prepared.supersedes?.includes(entry.write.transactionId) ?? false;
  return {
    superseded: undecided.filter((entry) =>
      prepared.supersedes ? isExcluded(entry) : entry.hold && changesSameDocument(plan, entry),
    ),
    duplicate: undecided.findLast(
      (entry) => entry.hold !== 'dismissed' && !isExcluded(entry) && plan.wouldRepeat(entry),
    ),
  };
}

/** The last payment to the same address, if the person had reason to think that it was not made. */
export function unexpectedPayment(plan: Plan, earlier: OutboxEntry[]): OutboxEntry | undefined {
  const last = earlier.findLast(
    (entry) => entry.outcome?.status === 'confirmed' && paysSameAddress(plan, entry),
  );
  const wasRepeated = last && successorOf(last, earlier)?.outcome;
  return last?.hold && !wasRepeated ? last : undefined;
}

/** Any amount counts: a payment is often stopped because its amount was wrong. */
export function paysSameAddress({ payment }: Purpose, entry: OutboxEntry): boolean {
  return payment !== undefined && payment.to === entry.payment?.to;
}

/** A ledger that does not say what a write excludes takes one change to each version. */
function changesSameDocument({ identityId, replaces }: Plan, entry: OutboxEntry): boolean {
  return replaces !== undefined && entry.replaces !== undefined && identityId === entry.identityId;
}
