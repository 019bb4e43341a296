import type { Amount, Currency } from '../../base/display/amounts.ts';
import type { DidDocument } from '../../did/document.ts';
import type { SignedWrite, WriteOutcome } from '../../did/ledger.ts';
import { collection, type Records } from '../../vault/records.ts';
import { type Receipt, type Stamped, stampedInWords } from '../timestamps/receipt.ts';
import type { WriteDescription, WriteSummary } from './summary.ts';
import { writeInWords } from './words.ts';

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
export type OutboxEntry = WriteRecord & WriteDescription;

/** What the bookkeeping needs to know of a write. A faster twin has the same. */
export interface Purpose {
  identityId?: string;
  /** Version 1 of the vault did not keep the amount. */
  payment?: { to: string; amount?: Amount };
  /** What the receipt will need, for a timestamp. */
  stamps?: Pick<Receipt, 'salt' | 'content'> & Stamped;
  /** Whether that is sound depends on who has control now, so a held one needs a new review. */
  changesControl?: boolean;
  /** The published document that the write replaces. */
  replaces?: DidDocument;
  /** The ids of the draft's steps that it publishes or makes pointless. */
  draftSteps?: string[];
}

export interface WriteRecord extends Purpose {
  id: string;
  /** The id of the network's ledger. */
  methodId: string;
  write: SignedWrite;
  /** The account that sent it. */
  account?: number;
  currency?: Currency;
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
  'id' | 'hold' | 'outcome' | 'problem' | 'note' | 'currency'
> & {
  title: string;
  transactionId: string;
};

export const OUTBOX = collection<OutboxEntry>('outbox');
/** The ids of entries that have left the outbox, which an old backup must not bring back. */
export const PAST_WRITES = collection<true>('past-writes');

export function statusOf(entry: OutboxEntry): WriteStatus {
  const { title } = writeInWords(entry);
  const { id, hold, outcome, problem, note, currency } = entry;
  const transactionId = transactionIdOf(entry);
  return { id, title, hold, outcome, problem, note, currency, transactionId };
}

export function purposeOf(write: Purpose): Purpose {
  const { identityId, payment, stamps, changesControl, replaces, draftSteps } = write;
  const purpose = { identityId, payment, stamps, changesControl, replaces, draftSteps };
  return purpose satisfies Record<keyof Purpose, unknown>;
}

export function descriptionOf(entry: OutboxEntry): WriteDescription {
  if (!('summary' in entry)) return { title: entry.title, details: entry.details };
  return { summary: entry.summary, network: entry.network, proposes: entry.proposes };
}

/** For an entry that was stored as words, as much as its other members tell. */
export function summaryOf(entry: OutboxEntry): WriteSummary {
  if ('summary' in entry) return entry.summary;
  const { stamps, payment, currency, identityId } = entry;
  if (stamps) return { kind: 'timestamp', stamped: { title: stampedInWords(stamps) } };
  if (payment) return { kind: 'send', ...payment, currency };
  return identityId === undefined ? { kind: 'replace' } : { kind: 'update', name: '', changes: [] };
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
export async function writesOn(records: Records, networkId: string): Promise<OutboxEntry[]> {
  return (await records.list(OUTBOX))
    .filter((entry) => entry.methodId === networkId)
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
