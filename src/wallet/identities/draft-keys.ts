import { curveOf, thumbprintOf } from '../../crypto/jwk.ts';
import type { Update, UpdateOf } from '../../did/update.ts';
import type { SaltedKey } from '../../keys/storage.ts';
import type { Records, Transaction } from '../../vault/records.ts';
import { storeDraft } from './draft-store.ts';
import { Keyring } from './keyring.ts';
import { type Draft, DRAFTS } from './records.ts';
import { UNSURE_DOCUMENTS } from './reactivation.ts';
import { USED_KEYS } from './used-keys.ts';

/** A key that a draft adds to its document. */
export type DraftKey = UpdateOf<'createMethod'>;

export function keysAddedBy(draft: Draft | undefined): DraftKey[] {
  const updates = draft?.steps.flatMap((step) => step.updates) ?? [];
  return updates.filter((update) => update.kind === 'createMethod');
}

/** Whether the wallet made the key, and so may make another in its place. A pasted one it did not. */
export async function isGenerated(records: Records, key: DraftKey): Promise<boolean> {
  if (key.salt !== undefined) return true;
  const origin = await new Keyring(records).storage.originOf(thumbprintOf(key.publicKeyJwk));
  return origin === 'derived';
}

/** A numbered key may be another copy's too, and a signed write may take effect at any time. */
export async function mayBeUsed(records: Records, key: DraftKey): Promise<boolean> {
  if (key.salt === undefined) return true;
  return (await records.get(USED_KEYS, thumbprintOf(key.publicKeyJwk))) !== undefined;
}

/** The draft with each key that it adds as `replace` returns it. */
export async function mapDraftKeys(
  draft: Draft,
  replace: (key: DraftKey) => Promise<DraftKey>,
): Promise<Draft> {
  const steps: Draft['steps'] = [];
  for (const step of draft.steps) {
    const updates: Update[] = [];
    for (const update of step.updates) {
      updates.push(update.kind === 'createMethod' ? await replace(update) : update);
    }
    steps.push({ ...step, updates });
  }
  return { ...draft, steps };
}

/** The same name and uses for another key. The old key stays, since a signed write may hold it. */
export async function withKey(tx: Transaction, old: DraftKey, key: SaltedKey): Promise<DraftKey> {
  await new Keyring(tx).bind(old.fragment, key);
  return { ...old, publicKeyJwk: key.publicJwk, salt: key.salt };
}

/** Puts a fresh key in place of each generated one in the identity's draft that `isStale` picks. */
export async function renewDraftKeys(
  tx: Transaction,
  identityId: string,
  isStale: (key: DraftKey) => boolean | Promise<boolean>,
): Promise<void> {
  const draft = await tx.get(DRAFTS, identityId);
  if (!draft) return;

  const stale: DraftKey[] = [];
  for (const key of keysAddedBy(draft)) {
    if ((await isGenerated(tx, key)) && (await isStale(key))) stale.push(key);
  }
  if (stale.length === 0) return;

  const { storage } = new Keyring(tx);
  const renewed = await mapDraftKeys(draft, async (key) =>
    stale.includes(key) ? withKey(tx, key, await storage.generate(curveOf(key.publicKeyJwk))) : key,
  );
  await storeDraft(tx, identityId, renewed);
}

/**
 * For the records of a backup, before they enter a wallet. The copy that made the backup has the
 * same drafts, and may have published their keys where this one will never look.
 */
export async function renewRestoredKeys(backup: Transaction): Promise<void> {
  for (const { identityId } of await backup.list(DRAFTS)) {
    await renewDraftKeys(backup, identityId, () => true);
  }
  for (const { did } of await backup.list(UNSURE_DOCUMENTS)) {
    backup.put(UNSURE_DOCUMENTS, did, { did });
  }
}
