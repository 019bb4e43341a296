import { formatAmount } from '../../base/display/amounts.ts';
import { SECOND } from '../../base/time.ts';
import type { Confirmed, WriteOutcome } from '../../did/ledger.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Activity } from '../activity.ts';
import { noteUnsaved } from '../backup/reminder.ts';
import type { Context } from '../context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { deleteDraft } from '../identities/draft-store.ts';
import { retireKeysOf } from '../identities/key-upkeep.ts';
import { IDENTITIES, identityById } from '../identities/records.ts';
import type { Notices } from '../notices.ts';
import { newReceipt } from '../timestamps/receipt.ts';
import { TIMESTAMPS } from '../timestamps/timestamps.ts';
import { OUTBOX, type OutboxEntry } from './records.ts';

/** A write that fails this soon does so in front of the person, who then needs no notice. */
const ATTENTION_SPAN = 5 * SECOND;

/** Brings the wallet's records in line with a write that has become final, in one transaction. */
export class Bookkeeper {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly activity: Activity,
    private readonly notices: Notices,
  ) {}

  async settle(entry: OutboxEntry, outcome: WriteOutcome): Promise<OutboxEntry> {
    if (outcome.status === 'confirmed' && outcome.did) await this.cache.refresh(outcome.did);

    const settled = { ...entry, outcome, problem: undefined };
    await this.context.vault.transact(async (tx) => {
      tx.put(OUTBOX, entry.id, settled);
      if (outcome.status === 'confirmed') return this.#recordSuccess(tx, entry, outcome);

      if (this.context.clock() - entry.createdAt < ATTENTION_SPAN) return;
      this.notices.post(tx, {
        id: `write ${entry.id}`,
        identityId: entry.identityId,
        tone: 'warning',
        text: `A write did not go through. ${outcome.failure.message}`,
      });
    });
    return settled;
  }

  async #recordSuccess(tx: Transaction, entry: OutboxEntry, outcome: Confirmed): Promise<void> {
    const { id, identityId, currency, stamps } = entry;
    const { blockId } = outcome;
    this.activity.record(tx, (identityId ?? stamps) ? 'published' : 'payment', entry.title, [
      ...entry.details,
      ...(currency && outcome.fee ? [`Fee ${formatAmount(outcome.fee, currency)}`] : []),
      blockId ? `Block ${blockId}` : `Transaction ${entry.write.transactionId}`,
    ]);

    if (stamps && blockId) {
      const { title, ...stamped } = stamps;
      const receipt = newReceipt({ network: entry.methodId, blockId, ...stamped });
      tx.put(TIMESTAMPS, id, { id, title, madeAt: entry.createdAt, receipt });
      await noteUnsaved(tx);
    }
    if (!identityId) return;

    const identity = await identityById(tx, identityId);
    tx.put(IDENTITIES, identityId, { ...identity, did: identity.did ?? outcome.did });
    if (entry.clearsDraft) await deleteDraft(tx, identityId);
    if (entry.replaces) await retireKeysOf(tx, entry.replaces);
  }
}
