import { TesseraError } from '../../base/errors.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import { type DidDocument, methodsOf } from '../../did/document.ts';
import { readablePublicKeyOf } from '../../did/method-key.ts';
import { KEY_IDS, KEYS } from '../../keys/vault-storage.ts';
import { collection, type Records, type Transaction } from '../../vault/records.ts';
import { lastActiveDocuments } from './records.ts';

/** By key id. A `signed` key is in a write that may or may not have reached its ledger. */
export const USED_KEYS = collection<'signed' | 'published'>('used-keys');

export function keyIdsIn(...documents: DidDocument[]): string[] {
  return documents
    .flatMap(methodsOf)
    .flatMap((method) => readablePublicKeyOf(method) ?? [])
    .map(thumbprintOf);
}

/** It outlasts the key's place in a document, and the identity's place in the wallet. */
export async function noteUse(
  tx: Transaction,
  keyIds: string[],
  use: 'signed' | 'published',
): Promise<void> {
  for (const keyId of keyIds) {
    const known = await tx.get(USED_KEYS, keyId);
    if (known !== use && known !== 'published') tx.put(USED_KEYS, keyId, use);
  }
}

/** Whether the wallet knows, without the network, that a key has been public or has another job. */
export async function hasBeenUsed(records: Records, keyId: string): Promise<boolean> {
  if ((await records.get(USED_KEYS, keyId)) === 'published') return true;
  if (keyIdsIn(...(await lastActiveDocuments(records))).includes(keyId)) return true;

  // A held key with no tie to a method is retired, or is an account's, a site's or a simple DID's.
  const isHeld = (await records.get(KEYS, keyId)) !== undefined;
  return isHeld && !(await records.list(KEY_IDS)).includes(keyId);
}

export function usedKeyError(fragment: string, advice: string): TesseraError {
  return new TesseraError(
    'conflict',
    `The key "${fragment}" is in use or has been before. Publishing it again could link two ` +
      `identities, or bring back a key that was retired. ${advice}`,
    { entry: fragment },
  );
}
