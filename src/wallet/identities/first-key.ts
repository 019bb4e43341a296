import { hasCode } from '../../base/errors.ts';
import { type Jwk, thumbprintOf } from '../../crypto/jwk.ts';
import { type Did, fragmentOf, PLACEHOLDER_DID } from '../../did/did.ts';
import { idOfEntry } from '../../did/document.ts';
import { controllingUseOf, type DidMethod, lifecycleOf } from '../../did/method.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { Records } from '../../vault/records.ts';
import {
  type DraftKey,
  isGenerated,
  keysAddedBy,
  mapDraftKeys,
  renewDraftKeys,
  withKey,
} from './draft-keys.ts';
import { previewDraft } from './draft-preview.ts';
import { storeDraft } from './draft-store.ts';
import { DRAFTS } from './records.ts';
import { USED_KEYS } from './used-keys.ts';

/**
 * Where a DID follows from its first key, a search must be able to list that key, so it cannot be
 * random. It is the next in a series that serves nothing else, and the ledger says which are taken.
 */
export async function chooseFirstKey(
  vault: Records,
  method: DidMethod,
  identityId: string,
): Promise<void> {
  const first = await firstKeyOfDraft(vault, method, identityId);
  const firstId = first && (await isGenerated(vault, first)) && thumbprintOf(first.publicKeyJwk);
  const keys = new VaultKeyStorage(vault);
  const isFree = async (publicJwk: Jwk): Promise<boolean> =>
    (await vault.get(USED_KEYS, thumbprintOf(publicJwk))) !== 'published' &&
    !(await didCreatedBy(method, publicJwk));

  const series: string[] = [];
  let isSettled = !firstId;
  for (let index = 0; ; index++) {
    const { keyId, publicJwk, salt } = await keys.peekFirstKey(method.id, index);
    if (await keys.exists(keyId)) {
      if (keyId === firstId && (await isFree(publicJwk))) isSettled = true;
      else series.push(keyId);
      continue;
    }
    if (isSettled) break;

    const isChosen = await isFree(publicJwk);
    await vault.transact(async (tx) => {
      // A taken key is stored too, so that the ledger is asked about it only once.
      const key = await new VaultKeyStorage(tx).deriveSalted(salt, 'Ed25519');
      const draft = await tx.get(DRAFTS, identityId);
      if (!isChosen || !draft) return;
      const changed = await mapDraftKeys(draft, async (it) =>
        thumbprintOf(it.publicKeyJwk) === firstId ? withKey(tx, it, key) : it,
      );
      await storeDraft(tx, identityId, changed);
    });
    if (isChosen) break;
  }

  // A key of the series that no longer comes first would leave no DID to show that it is taken.
  await vault.transact((tx) =>
    renewDraftKeys(tx, identityId, (it) => series.includes(thumbprintOf(it.publicKeyJwk))),
  );
}

/** The DID that this key has created, if it has. */
export async function didCreatedBy(method: DidMethod, publicJwk: Jwk): Promise<Did | undefined> {
  const creation = lifecycleOf(method, 'ledger')?.creation;
  if (creation?.didFrom !== 'first-key') return undefined;
  const did = creation.didOf(publicJwk);
  try {
    await method.resolve(did);
    return did;
  } catch (error) {
    if (hasCode(error, 'not-found')) return undefined;
    throw error;
  }
}

async function firstKeyOfDraft(
  records: Records,
  method: DidMethod,
  identityId: string,
): Promise<DraftKey | undefined> {
  const draft = await records.get(DRAFTS, identityId);
  const { result } = previewDraft({ id: PLACEHOLDER_DID }, draft);
  const added = keysAddedBy(draft);
  const keys = new VaultKeyStorage(records);

  const use = controllingUseOf(method);
  for (const entry of (use && result[use]) ?? []) {
    const key = added.findLast(({ fragment }) => fragment === fragmentOf(idOfEntry(entry)));
    if (key && (await keys.exists(thumbprintOf(key.publicKeyJwk)))) return key;
  }
  return undefined;
}
