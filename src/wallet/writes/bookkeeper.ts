import { type Failure, TesseraError } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import { SECOND } from '../../base/time.ts';
import type { Confirmed, WriteOutcome } from '../../did/ledger.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { unsureChangeNoticeId } from '../identities/change-notices.ts';
import type { Activity } from '../journal/activity.ts';
import type { ActivityEvent, WriteFate } from '../journal/events.ts';
import type { Notices } from '../journal/notices.ts';
import {
  descriptionOf,
  OUTBOX,
  type OutboxEntry,
  successorOf,
  summaryOf,
  transactionIdOf,
  writesOn,
} from '../outbox/records.ts';
import { definitionOf } from './kinds/index.ts';
import { namedWrite } from './undecided.ts';

/** A write that fails this soon does so in front of the person, who then needs no notice. */
const ATTENTION_SPAN = 5 * SECOND;

/** Brings the wallet's records in line with what became of a write, in one transaction. */
export class Bookkeeper {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly activity: Activity,
    private readonly notices: Notices,
  ) {}

  async settle(entry: OutboxEntry, outcome: WriteOutcome): Promise<OutboxEntry> {
    const isConfirmed = outcome.status === 'confirmed';
    if (isConfirmed) await this.#readBack(entry, outcome);

    const settled = {
      ...entry,
      outcome,
      decidedAt: this.context.clock(),
      isReversible: isConfirmed && outcome.block ? true : undefined,
      problem: undefined,
    };
    await this.context.vault.transact(async (tx) => {
      await this.#announce(tx, entry, outcome);
      tx.put(OUTBOX, entry.id, settled);
      if (isConfirmed) await this.#recordSuccess(tx, settled, outcome);
    });
    return settled;
  }

  /** For a confirmed write whose block the chain has dropped. */
  async reopen(entry: OutboxEntry): Promise<OutboxEntry> {
    const reopened = {
      ...entry,
      outcome: undefined,
      decidedAt: undefined,
      isReversible: undefined,
    };
    await this.context.vault.transact(async (tx) => {
      tx.put(OUTBOX, entry.id, reopened);
      this.activity.withdraw(tx, activityIdOf(entry));
      await this.#post(tx, entry, 'undone');
    });
    return reopened;
  }

  /** Keys are retired and drafts cleared against the document, so it must show the write. */
  async #readBack({ methodId }: OutboxEntry, { did, versionId }: Confirmed): Promise<void> {
    if (!did) return;
    const method = await this.context.networks.method(methodId);
    const shown = (await this.cache.refresh(did)).resolved?.position.versionId;
    if (shown && versionId && method.versions?.isOlder(shown, versionId)) {
      const message = 'The ledger has the write, but the node does not show it yet.';
      throw new TesseraError('unreachable', message, { did, versionId });
    }
  }

  /** Tells what the person has not seen happen, and does not expect. */
  async #announce(tx: Transaction, entry: OutboxEntry, outcome: WriteOutcome): Promise<void> {
    const successor = successorOf(entry, await writesOn(tx, entry.methodId));
    if (outcome.status === 'confirmed') {
      this.notices.withdraw(tx, noticeIdOf(entry));
      if (entry.identityId) this.notices.withdraw(tx, unsureChangeNoticeId(entry.identityId));
      if (!entry.hold || (successor && hasSameAim(successor, entry))) return;
      return this.#post(tx, entry, entry.hold === 'restored' ? 'confirmed' : 'confirmed-after-all');
    }

    const isWatched = !entry.hold && this.context.clock() - entry.createdAt < ATTENTION_SPAN;
    if (isWatched || (!outcome.isPartial && (successor || entry.hold === 'dismissed'))) return;
    await this.#post(tx, entry, outcome.isPartial ? 'failed-in-part' : 'failed', outcome.failure);
  }

  async #post(
    tx: Transaction,
    entry: OutboxEntry,
    fate: WriteFate,
    failure?: Failure,
  ): Promise<void> {
    this.notices.post(tx, {
      id: noticeIdOf(entry),
      identityId: entry.identityId,
      tone: fate === 'confirmed' ? 'info' : 'warning',
      news: { kind: 'write-decided', write: await namedWrite(tx, entry), fate, failure },
    });
  }

  async #recordSuccess(tx: Transaction, entry: OutboxEntry, outcome: Confirmed): Promise<void> {
    const definition = definitionOf(summaryOf(entry));
    const { currency } = entry;
    const event: ActivityEvent = {
      kind: 'written',
      write: descriptionOf(entry),
      fee: currency && outcome.fee ? { amount: outcome.fee, currency } : undefined,
      transactionId: transactionIdOf(entry),
      blockId: outcome.blockId,
    };
    this.activity.record(tx, definition.activity, event, activityIdOf(entry));
    await definition.onConfirmed?.(tx, entry, outcome);
  }
}

/** The same payment, or the same sort of change to one identity. A cancellation has neither. */
function hasSameAim(one: OutboxEntry, other: OutboxEntry): boolean {
  const aimOf = ({ identityId, payment, replaces, changesControl }: OutboxEntry): unknown => [
    identityId ?? payment ?? null,
    replaces !== undefined,
    changesControl === true,
  ];
  return sameJson(aimOf(one), aimOf(other));
}

/** By transaction, so that a write and its faster twin are logged as the one thing that they are. */
function activityIdOf(entry: OutboxEntry): string {
  return `${entry.methodId} ${transactionIdOf(entry)}`;
}

function noticeIdOf({ id }: OutboxEntry): string {
  return `write ${id}`;
}
