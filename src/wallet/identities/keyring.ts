import type { DidSigner } from '../../credentials/core/format.ts';
import { addressInAccountId, ethereumAddressOf } from '../../crypto/ethereum-address.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import type { Signer } from '../../crypto/private-key.ts';
import { fragmentOf } from '../../did/did.ts';
import {
  absoluteId,
  type DidDocument,
  methodsFor,
  methodsOf,
  type Relationship,
  type VerificationMethod,
} from '../../did/document.ts';
import { type KeySalts, readablePublicKeyOf, saltOf } from '../../did/method-key.ts';
import { isKeyDid } from '../../did/single-key.ts';
import type { WantedKey } from '../../keys/key-search.ts';
import { methodDigest, type StoredKey } from '../../keys/storage.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { Records } from '../../vault/records.ts';
import { ACCOUNTS } from '../core/accounts.ts';
import { keyIdsIn, noteUse } from './used-keys.ts';

export type KeyOrigin = 'derived' | 'inserted';

/** Ties the verification methods of documents to the private keys in the vault. */
export class Keyring {
  readonly storage: VaultKeyStorage;

  constructor(private readonly records: Records) {
    this.storage = new VaultKeyStorage(records);
  }

  bind(fragment: string, { keyId, publicJwk }: StoredKey): Promise<void> {
    return this.storage.insertKeyId(methodDigest(fragment, publicJwk), keyId);
  }

  async originOf(method: VerificationMethod): Promise<KeyOrigin | undefined> {
    const key = await this.#keyFor(method);
    return key && this.storage.originOf(key.keyId);
  }

  async signerOf(method: VerificationMethod): Promise<Signer | undefined> {
    const key = await this.#keyFor(method);
    return key && this.storage.signer(key);
  }

  /** The newest key that the document allows for this purpose and that the wallet holds. */
  async signerFor(
    document: DidDocument,
    purpose: Relationship,
    onlyKid?: string,
  ): Promise<DidSigner | undefined> {
    for (const method of methodsFor(document, purpose).reverse()) {
      const key = await this.#keyFor(method);
      const kid = absoluteId(document, method.id);
      if (!key || kid !== (onlyKid ?? kid)) continue;
      const recoverable = readablePublicKeyOf(method) === undefined;
      return { ...this.storage.signer(key), recoverable, did: document.id, kid };
    }
    return undefined;
  }

  /** Whether `recover` has anything to do. */
  async hasKeysToFind(document: DidDocument): Promise<boolean> {
    const unknown = await this.storage.unknownAmong(wantedKeysIn([document]));
    return unknown.length > 0 || (await this.#unboundKeys(document)).length > 0;
  }

  /** Binds the keys of a published document that a phrase gives, as after a restore. */
  async recover(document: DidDocument, salts?: KeySalts): Promise<void> {
    await this.recoverRetired([document], salts);
    await this.bindHeld(document);
  }

  /** Binds the keys of a document that the vault holds, whatever names they have there. */
  async bindHeld(document: DidDocument): Promise<void> {
    for (const [fragment, key] of await this.#unboundKeys(document)) await this.bind(fragment, key);
  }

  /** Finds the keys of published documents again without putting them to use. */
  async recoverRetired(documents: DidDocument[], salts?: KeySalts): Promise<void> {
    const unknown = await this.storage.unknownAmong(wantedKeysIn(documents));
    await this.storage.recover(
      unknown.map(({ publicJwk, salt }) => ({
        publicJwk,
        salt: salt ?? salts?.get(thumbprintOf(publicJwk)),
      })),
    );
    // The node that gave the salts may have been behind the one that gave the document.
    await this.storage.noteForeign(
      unknown.filter(({ publicJwk }) => salts?.has(thumbprintOf(publicJwk)) ?? true),
    );
    await this.records.transact((tx) => noteUse(tx, keyIdsIn(...documents), 'published'));
  }

  /**
   * Stops using the keys that have left a document, unless another document still lists them.
   * The private key stays: an inserted one may exist nowhere else, and old messages may need it.
   */
  async retire(before: DidDocument, stillListed: DidDocument[]): Promise<void> {
    const kept = stillListed.flatMap(methodsOf).map(digestFor);
    for (const digest of methodsOf(before).map(digestFor)) {
      if (digest && !kept.includes(digest)) await this.storage.deleteKeyId(digest);
    }
  }

  async #unboundKeys(document: DidDocument): Promise<[fragment: string, key: StoredKey][]> {
    const unbound: [string, StoredKey][] = [];
    for (const method of methodsOf(document)) {
      const publicJwk = readablePublicKeyOf(method);
      if (!publicJwk || (await this.#keyFor(method))) continue;
      const key = { keyId: thumbprintOf(publicJwk), publicJwk };
      if (await this.storage.exists(key.keyId)) unbound.push([fragmentOf(method.id), key]);
    }
    return unbound;
  }

  async #keyFor(method: VerificationMethod): Promise<StoredKey | undefined> {
    const publicJwk = readablePublicKeyOf(method);
    if (!publicJwk) return this.#accountKeyFor(method);
    // A DID that is a key cannot retire it, so holding the key is all that it takes.
    if (isKeyDid(method.id)) {
      const keyId = thumbprintOf(publicJwk);
      return (await this.storage.exists(keyId)) ? { keyId, publicJwk } : undefined;
    }
    const keyId = await this.storage.getKeyId(methodDigest(fragmentOf(method.id), publicJwk));
    return keyId === undefined ? undefined : { keyId, publicJwk };
  }

  /** A method may name only an address. One account's key then serves every DID that names it. */
  async #accountKeyFor({
    blockchainAccountId,
  }: VerificationMethod): Promise<StoredKey | undefined> {
    const address = addressInAccountId(blockchainAccountId);
    if (!address) return undefined;
    const keys = (await this.records.list(ACCOUNTS)).map(({ ethereumKey }) => ethereumKey);
    return keys.find(({ publicJwk }) => ethereumAddressOf(publicJwk) === address);
  }
}

/** Each key once, although the versions of a document repeat it. */
function wantedKeysIn(documents: DidDocument[]): WantedKey[] {
  const keys = new Map<string, WantedKey>();
  for (const method of documents.flatMap(methodsOf)) {
    const [publicJwk, salt] = [readablePublicKeyOf(method), saltOf(method)];
    if (publicJwk) keys.set(`${thumbprintOf(publicJwk)} ${salt ?? ''}`, { publicJwk, salt });
  }
  return [...keys.values()];
}

function digestFor(method: VerificationMethod): string | undefined {
  const publicJwk = readablePublicKeyOf(method);
  return publicJwk && methodDigest(fragmentOf(method.id), publicJwk);
}
