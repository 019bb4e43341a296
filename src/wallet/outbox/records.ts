import type { Amount, Currency } from '../../base/display/amounts.ts';
import type { DidDocument } from '../../did/document.ts';
import type { SignedWrite, WriteOutcome } from '../../did/ledger.ts';
import { collection, type Records } from '../../vault/records.ts';
import type { Receipt } from '../timestamps/receipt.ts';

/**
 * Why the wallet does not send a write. A node may have it all the same, so it is still watched,
 * and it is no failure.
 */
export type Hold =
  | 'stopped'
  /** It came out of a backup, and the person may have stopped or repeated it since. */
  | 'restored'
  /** Its document has changed since it was signed. */
  | 'overtaken'
  /** The person no longer wants to see it, and has accepted that a repeat may run beside it. */
  | 'dismissed';

/** A signed write, from before it is first sent until a while after it is final. */
export interface OutboxEntry {
  id: string;
  methodId: string;
  identityId?: string;
  /** What to call it in the past tense, such as `Published changes to “Work”`. */
  title: string;
  details: string[];
  write: SignedWrite;
  /** The account that sent it. */
  account?: number;
  /** Version 1 of the vault did not keep the amount. */
  payment?: { to: string; amount?: Amount };
  /** What the receipt will need, for a timestamp. */
  stamps?: Pick<Receipt, 'salt' | 'content'> & { title: string };
  /** Set when its only purpose is to take the place of another write. */
  isCancellation?: boolean;
  /** Whether that is sound depends on who has control now, so a held one needs a new review. */
  changesControl?: boolean;
  currency?: Currency;
  /** The published document that the write replaces. */
  replaces?: DidDocument;
  /** The ids of the draft's steps that it publishes or makes pointless. */
  draftSteps?: string[];
  /** The ids of the undecided entries that it was made in place of. */
  supersedes?: string[];
  createdAt: number;
  /** Stays after the outcome is known: the person did not expect a held write to take effect. */
  hold?: Hold;
  /** Absent while the ledger has not decided the write. */
  outcome?: WriteOutcome;
  decidedAt?: number;
  /** Set while a reorg can still undo the outcome. */
  isReversible?: boolean;
  /** Why the latest attempt to send it or to learn its fate failed. */
  problem?: string;
  /** What the ledger is waiting for, once it has the write. */
  note?: string;
  awaitsFinality?: boolean;
}

export type WriteStatus = Pick<
  OutboxEntry,
  'id' | 'title' | 'hold' | 'outcome' | 'problem' | 'note' | 'currency'
> & {
  transactionId: string;
};

export const OUTBOX = collection<OutboxEntry>('outbox');
/** The ids of entries that have left the outbox, which an old backup must not bring back. */
export const PAST_WRITES = collection<true>('past-writes');

export function statusOf(entry: OutboxEntry): WriteStatus {
  const { id, title, hold, outcome, problem, note, currency } = entry;
  const transactionId = transactionIdOf(entry);
  return { id, title, hold, outcome, problem, note, currency, transactionId };
}

/** The transaction that took effect, or else the one that was signed. */
export function transactionIdOf({ outcome, write }: OutboxEntry): string {
  return (outcome?.status === 'confirmed' && outcome.transactionId) || write.transactionId;
}

/** Whether the wallet is sending it. */
export function isUnderWay({ outcome, hold }: OutboxEntry): boolean {
  return !outcome && !hold;
}

export async function pendingWrites(records: Records): Promise<OutboxEntry[]> {
  return (await records.list(OUTBOX)).filter(isUnderWay);
}

/** Oldest first. */
export async function writesOn(records: Records, methodId: string): Promise<OutboxEntry[]> {
  return (await records.list(OUTBOX))
    .filter((entry) => entry.methodId === methodId)
    .sort((a, b) => a.createdAt - b.createdAt);
}

export async function writesFor(records: Records, identityId: string): Promise<OutboxEntry[]> {
  return (await records.list(OUTBOX)).filter((entry) => entry.identityId === identityId);
}

export async function hasPendingWrite(records: Records, identityId: string): Promise<boolean> {
  return (await pendingWrites(records)).some((entry) => entry.identityId === identityId);
}

/** The write that was made in this one's place, unless that has failed. */
export function successorOf({ id }: OutboxEntry, entries: OutboxEntry[]): OutboxEntry | undefined {
  return entries.findLast(
    ({ supersedes, outcome }) => supersedes?.includes(id) && outcome?.status !== 'failed',
  );
}
