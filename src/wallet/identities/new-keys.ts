import { TesseraError } from '../../base/errors.ts';
import type { CurveName } from '../../crypto/curves.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import { publicJwkOf } from '../../crypto/private-key.ts';
import { keysOf } from '../../did/changes.ts';
import type { DidDocument, Relationship } from '../../did/document.ts';
import type { Update } from '../../did/update.ts';
import { parsePrivateKey } from '../../keys/key-text.ts';
import type { Transaction } from '../../vault/records.ts';
import { noteUnsaved } from '../core/backup-reminder.ts';
import { draftedDocuments } from './draft-preview.ts';
import { Keyring } from './keyring.ts';
import { hasBeenUsed, keyIdsIn, usedKeyError } from './used-keys.ts';

const NEW_KEY_CURVES = ['Ed25519', 'P-256', 'X25519', 'secp256k1'] as const satisfies CurveName[];

export interface NewKey {
  fragment: string;
  curve: CurveName;
  relationships: Relationship[];
  /** A key to insert, as the person pasted it. Without it, one is derived from the phrase. */
  privateKey?: string;
}

/** Stores the key, and gives the update that adds it to a document. */
export async function createMethod(tx: Transaction, newKey: NewKey): Promise<Update> {
  const { fragment, curve, relationships, privateKey } = newKey;
  const keyring = new Keyring(tx);
  const update = { kind: 'createMethod', fragment, relationships } as const;
  if (privateKey === undefined) {
    const key = await keyring.storage.generate(curve);
    await keyring.bind(fragment, key);
    return { ...update, publicKeyJwk: key.publicJwk, salt: key.salt };
  }

  const pasted = parsePrivateKey(privateKey, curve);
  const keyId = thumbprintOf(publicJwkOf(pasted));
  const drafted = await draftedDocuments(tx);
  if (keyIdsIn(...drafted).includes(keyId) || (await hasBeenUsed(tx, keyId))) {
    throw usedKeyError(fragment, 'Make a new key instead.');
  }
  const key = await keyring.storage.insert(pasted);
  await keyring.bind(fragment, key);
  await noteUnsaved(tx);
  return { ...update, publicKeyJwk: key.publicJwk };
}

/** The updates that replace a key with a new one of the same type and uses. */
export async function rotation(
  tx: Transaction,
  document: DidDocument,
  fragment: string,
  earlier?: DidDocument,
): Promise<Update[]> {
  const old = keysOf(document).find((key) => key.fragment === fragment);
  if (!old) {
    const message = `There is no key named "${fragment}".`;
    throw new TesseraError('invalid-update', message, { entry: fragment });
  }

  const replacement = await createMethod(tx, {
    // A new name, so that a verifier can say that the old key is gone, and not cry forgery.
    fragment: successorName([document, earlier], fragment),
    curve: NEW_KEY_CURVES.find((curve) => curve === old.keyType) ?? 'P-256',
    relationships: old.relationships,
  });
  return [replacement, { kind: 'deleteMethod', fragment }];
}

/** `key-1` is followed by `key-2`, or by the first higher number that none of the documents has. */
export function successorName(documents: (DidDocument | undefined)[], fragment: string): string {
  const [, stem = fragment, number = '1'] = /^(.*)-(\d{1,6})$/.exec(fragment) ?? [];
  const taken = JSON.stringify(documents);
  let next = Number(number) + 1;
  while (taken.includes(`#${stem}-${next}"`)) next++;
  return `${stem}-${next}`;
}
