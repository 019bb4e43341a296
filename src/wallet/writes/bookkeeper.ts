import { formatAmount } from '../../base/display/amounts.ts';
import { TesseraError } from '../../base/errors.ts';
import { SECOND } from '../../base/time.ts';
import type { Confirmed, WriteOutcome } from '../../did/ledger.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Activity } from '../journal/activity.ts';
import { noteUnsaved } from '../core/backup-reminder.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { unsureChangeNoticeId } from '../identities/change-notices.ts';
import { deleteDraft, storeDraft } from '../identities/draft-store.ts';
import { retireKeysOf } from '../identities/key-upkeep.ts';
import { CHAIN_STATES, DRAFTS, findIdentity, IDENTITIES } from '../identities/records.ts';
import type { Notice, Notices } from '../journal/notices.ts';
import { newReceipt } from '../timestamps/receipt.ts';
import { TIMESTAMPS } from '../timestamps/timestamps.ts';
import { describeWrite } from './describe.ts';
import {
  OUTBOX,
  type OutboxEntry,
  successorOf,
  transactionIdOf,
  writesOn,
} from '../outbox/records.ts';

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
      await this.#post(tx, entry, 'warning', 'was undone when the chain dropped its block.');
    });
    return reopened;
  }

  /** Keys are retired and drafts cleared against the document, so it must show the write. */
  async #readBack({ methodId }: OutboxEntry, { did, versionId }: Confirmed): Promise<void> {
    if (!did) return;
    const method = await this.context.networks.method(methodId);
    const shown = (await this.cache.refresh(did)).resolved?.position.versionId;
    if (shown && versionId && method.isOlder?.(shown, versionId)) {
      const message = 'The ledger has the write, but the node does not show it yet.';
      throw new TesseraError('unreachable', message);
    }
  }

  /** Tells what the person has not seen happen, and does not expect. */
  async #announce(tx: Transaction, entry: OutboxEntry, outcome: WriteOutcome): Promise<void> {
    const successor = successorOf(entry, await writesOn(tx, entry.methodId));
    if (outcome.status === 'confirmed') {
      this.notices.withdraw(tx, noticeIdOf(entry));
      if (entry.identityId) this.notices.withdraw(tx, unsureChangeNoticeId(entry.identityId));
      if (!entry.hold || successor?.title === entry.title) return;
      if (entry.hold === 'restored') return this.#post(tx, entry, 'info', 'has taken effect.');
      return this.#post(tx, entry, 'warning', 'has taken effect after all.');
    }

    const isWatched = !entry.hold && this.context.clock() - entry.createdAt < ATTENTION_SPAN;
    if (isWatched || (!outcome.isPartial && (successor || entry.hold === 'dismissed'))) return;
    const verdict = outcome.isPartial ? 'went through only in part' : 'did not go through';
    await this.#post(tx, entry, 'warning', `${verdict}. ${outcome.failure.message}`);
  }

  async #post(
    tx: Transaction,
    entry: OutboxEntry,
    tone: Notice['tone'],
    news: string,
  ): Promise<void> {
    const text = `${await describeWrite(tx, entry)} ${news}`;
    this.notices.post(tx, {
      id: noticeIdOf(entry),
      identityId: entry.identityId,
      tone,
      news: { kind: 'worded', text },
    });
  }

  async #recordSuccess(tx: Transaction, entry: OutboxEntry, outcome: Confirmed): Promise<void> {
    const { id, identityId, currency, stamps } = entry;
    const { blockId } = outcome;
    const details = [
      ...entry.details,
      ...(currency && outcome.fee ? [`Fee ${formatAmount(outcome.fee, currency)}`] : []),
      blockId ? `Block ${blockId}` : `Transaction ${transactionIdOf(entry)}`,
    ];
    const kind = (identityId ?? stamps) ? 'published' : 'payment';
    this.activity.record(
      tx,
      kind,
      { kind: 'worded', title: entry.title, details },
      activityIdOf(entry),
    );

    if (stamps && blockId) {
      const { title, ...stamped } = stamps;
      const receipt = newReceipt({ network: entry.methodId, blockId, ...stamped });
      tx.put(TIMESTAMPS, id, { id, title, madeAt: entry.createdAt, receipt });
      await noteUnsaved(tx);
    }
    if (identityId) await updateIdentity(tx, identityId, entry, outcome);
  }
}

/** While a write is held, its identity can be edited or removed, and its DID be found by a search. */
async function updateIdentity(
  tx: Transaction,
  identityId: string,
  { draftSteps = [], replaces }: OutboxEntry,
  outcome: Confirmed,
): Promise<void> {
  const identity = await tx.get(IDENTITIES, identityId);
  if (!identity) return;

  const did = identity.did ?? outcome.did;
  const found = did && !identity.did ? await findIdentity(tx, did) : undefined;
  if (found) {
    tx.put(IDENTITIES, found.id, { ...found, name: identity.name, watched: false });
    tx.delete(IDENTITIES, identityId);
    return deleteDraft(tx, identityId);
  }
  tx.put(IDENTITIES, identityId, { ...identity, did });

  const draft = await tx.get(DRAFTS, identityId);
  if (draft?.steps.some(({ id }) => draftSteps.includes(id))) {
    const published = did && (await tx.get(CHAIN_STATES, did))?.lastActive;
    const steps = draft.steps.filter(({ id }) => !draftSteps.includes(id));
    await storeDraft(tx, identityId, { base: published ?? draft.base, steps });
  }
  if (replaces) await retireKeysOf(tx, replaces);
}

/** By transaction, so that a write and its faster twin are logged as the one thing that they are. */
function activityIdOf(entry: OutboxEntry): string {
  return `${entry.methodId} ${transactionIdOf(entry)}`;
}

function noticeIdOf({ id }: OutboxEntry): string {
  return `write ${id}`;
}
