import { thumbprintOf } from '../../crypto/jwk.ts';
import type { RecordSet } from '../../vault/record-set.ts';
import type { Records } from '../../vault/records.ts';
import { stepsIn } from '../identities/draft-preview.ts';
import { CHAIN_STATES, type DraftStep, DRAFTS, IDENTITIES } from '../identities/records.ts';
import { USED_KEYS } from '../identities/used-keys.ts';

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
