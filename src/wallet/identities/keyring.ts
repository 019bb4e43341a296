import type { DidSigner } from '../../credentials/format.ts';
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
import { readablePublicKeyOf } from '../../did/method-key.ts';
import { isKeyDid } from '../../did/single-key.ts';
import { methodDigest, type StoredKey } from '../../keys/storage.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { Records } from '../../vault/records.ts';
import { ACCOUNTS } from '../accounts.ts';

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

  /** Binds the keys of these documents that the phrase gives, as after a restore. */
  async recover(...documents: DidDocument[]): Promise<void> {
    await this.recoverRetired(documents);
    for (const document of documents) await this.bindHeld(document);
  }

  /** Binds the keys of a document that the vault holds, whatever names they have there. */
  async bindHeld(document: DidDocument): Promise<void> {
    for (const method of methodsOf(document)) {
      const publicJwk = readablePublicKeyOf(method);
      if (!publicJwk || (await this.#keyFor(method))) continue;
      const key = { keyId: thumbprintOf(publicJwk), publicJwk };
      if (await this.storage.exists(key.keyId)) await this.bind(fragmentOf(method.id), key);
    }
  }

  /** Finds their keys again without putting them to use. */
  recoverRetired(documents: DidDocument[]): Promise<void> {
    const keys = documents
      .flatMap(methodsOf)
      .flatMap((method) => readablePublicKeyOf(method) ?? []);
    return this.storage.recover(keys);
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

function digestFor(method: VerificationMethod): string | undefined {
  const publicJwk = readablePublicKeyOf(method);
  return publicJwk && methodDigest(fragmentOf(method.id), publicJwk);
}
