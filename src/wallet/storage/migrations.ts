import type { Migration, Transaction } from '../../vault/records.ts';
import { DRAFTS } from '../identities/records.ts';
import { OUTBOX, type OutboxEntry } from '../outbox/records.ts';

/**
 * Entry `n` turns the records of format version `n + 1` into those of `n + 2`. Add one for any
 * change to a stored shape that an old record does not already satisfy, and never edit one.
 */
export const MIGRATIONS: Migration[] = [upgradeOutbox];

/** From version 1 of the vault to 2. */
async function upgradeOutbox(tx: Transaction): Promise<void> {
  for (const stored of await tx.list(OUTBOX)) {
    const { clearsDraft, ...entry } = stored as OutboxEntry & {
      clearsDraft?: boolean;
      details: string[];
    };
    const { identityId, outcome, details } = entry;

    const to = details.find((line) => line.startsWith('To '))?.slice('To '.length);
    if (to && !identityId) entry.payment = { to };

    // The draft could not change while the write was under way, but may have since it ended.
    const draft = identityId === undefined ? undefined : await tx.get(DRAFTS, identityId);
    if (clearsDraft && !outcome) entry.draftSteps = draft?.steps.map(({ id }) => id);

    // Version 1 called a write failed that was only stopped, or that a lagging node did not show.
    if (outcome?.status === 'failed') {
      entry.hold = outcome.failure.code === 'declined' ? 'stopped' : 'dismissed';
      entry.outcome = undefined;
    }
    tx.put(OUTBOX, entry.id, entry);
  }
}
