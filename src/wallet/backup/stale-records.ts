/** What in a backup has been overtaken by the wallet that made it. */
import { thumbprintOf } from '../../crypto/jwk.ts';
import type { RecordSet } from '../../vault/record-set.ts';
import type { Records, Transaction } from '../../vault/records.ts';
import { renewRestoredKeys } from '../identities/draft-keys.ts';
import { stepsIn } from '../identities/draft-preview.ts';
import { CHAIN_STATES, type DraftStep, DRAFTS, IDENTITIES } from '../identities/records.ts';
import { USED_KEYS } from '../identities/used-keys.ts';
import { OUTBOX, PAST_WRITES } from '../outbox/records.ts';

/** The wallet that made the backup has gone on, and may have used the same writes and drafted keys. */
export async function makeSafeBesideOriginal(backup: RecordSet, tx: Transaction): Promise<void> {
  await holdRestoredWrites(backup, tx);
  await renewRestoredKeys(backup);
}

/**
 * Rewrites a backup so that none of its writes is sent unless the person says so: they may have
 * stopped or repeated it since. Those that the wallet is done with are left out.
 */
async function holdRestoredWrites(backup: RecordSet, wallet: Records): Promise<void> {
  for (const [id, entry] of backup.entries(OUTBOX)) {
    if (await wallet.get(PAST_WRITES, id)) backup.delete(OUTBOX, id);
    else if (!entry.outcome || entry.isReversible) {
      const hold = entry.hold ?? 'restored';
      backup.put(OUTBOX, id, { ...entry, hold, note: undefined, problem: undefined });
    }
  }
}

/**
 * Takes out of a backup's drafts what the copy that made it went on to publish. This goes by the
 * drafted keys, so it must come before they are renewed.
 */
export async function leaveOutPublishedSteps(backup: RecordSet, wallet: Records): Promise<void> {
  for (const [id, draft] of backup.entries(DRAFTS)) {
    const did = (await backup.get(IDENTITIES, id))?.did;
    const published = did && (await wallet.get(CHAIN_STATES, did))?.lastActive;
    if (!published) continue;

    const addsKey = await Promise.all(draft.steps.map((step) => addsPublishedKey(step, wallet)));
    const done = Math.max(stepsIn(draft, published), addsKey.lastIndexOf(true) + 1);
    if (done === draft.steps.length) backup.delete(DRAFTS, id);
    else backup.put(DRAFTS, id, { ...draft, steps: draft.steps.slice(done) });
  }
}

/** Only this step can have published a salted key, whatever has become of the document since. */
async function addsPublishedKey({ updates }: DraftStep, wallet: Records): Promise<boolean> {
  for (const update of updates) {
    if (update.kind !== 'createMethod' || update.salt === undefined) continue;
    const use = await wallet.get(USED_KEYS, thumbprintOf(update.publicKeyJwk));
    if (use === 'published') return true;
  }
  return false;
}
