import { randomBytes } from '@noble/hashes/utils.js';
import { TesseraError } from '../base/errors.ts';
import type { CurveName } from '../crypto/curves.ts';
import { base64 } from '../crypto/encoding.ts';
import { curveOf, type Jwk, thumbprintOf } from '../crypto/jwk.ts';
import { type PrivateKey, publicJwkOf, type Signer, signWith } from '../crypto/private-key.ts';
import { collection, type Records } from '../vault/records.ts';
import { deriveKey, documentKeyPath } from './derivation.ts';
import { seedOf } from './phrase.ts';
import { type JwkStorage, type KeyIdStorage, missingKey, type StoredKey } from './storage.ts';

interface Root {
  phrase: string;
  seed: string;
  /** Only ever grows, so that no document key is handed out twice. */
  nextKeyIndex: number;
}

interface KeyRecord {
  curve: CurveName;
  secret: string;
  /** Where the phrase gives this key. An inserted key has no path. */
  path?: string;
}

const ROOT = collection<Root>('root');
const KEYS = collection<KeyRecord>('keys');
const KEY_IDS = collection<string>('key-ids');

/** How far past the last known document key a search goes. Discarded drafts leave gaps. */
const SEARCH_GAP = 100;

/** Both key storages over the vault, with new keys derived from the recovery phrase. */
export class VaultKeyStorage implements JwkStorage, KeyIdStorage {
  constructor(private readonly records: Records) {}

  async setPhrase(phrase: string): Promise<void> {
    const seed = base64.encode(await seedOf(phrase));
    await this.records.transact((tx) => tx.put(ROOT, '', { phrase, seed, nextKeyIndex: 0 }));
  }

  async phrase(): Promise<string> {
    return (await this.#root()).phrase;
  }

  generate(curve: CurveName): Promise<StoredKey> {
    return this.records.transact(async (tx) => {
      const keys = new VaultKeyStorage(tx);
      return keys.#takeDocumentKey((await keys.#root()).nextKeyIndex, curve);
    });
  }

  /** A key that the phrase does not give, for a credential that it could not bring back either. */
  generateUnlinked(curve: CurveName): Promise<StoredKey> {
    return this.insert(deriveKey(randomBytes(64), documentKeyPath(0), curve));
  }

  /** Stores the key at a fixed path, such as an account's or a site's. */
  async derive(path: string, curve: CurveName = 'Ed25519'): Promise<StoredKey> {
    return this.#store(deriveKey(await this.#seed(), path, curve), path);
  }

  /** The public key at a path, without storing anything. */
  async peek(path: string, curve: CurveName = 'Ed25519'): Promise<Jwk> {
    return publicJwkOf(deriveKey(await this.#seed(), path, curve));
  }

  /** Looks for a public key among those that the phrase gives, and stores it when found. */
  async recover(publicJwk: Jwk): Promise<StoredKey | undefined> {
    const keyId = thumbprintOf(publicJwk);
    if (await this.exists(keyId)) return { keyId, publicJwk };

    const curve = curveOf(publicJwk);
    const { seed, nextKeyIndex } = await this.#root();
    for (let index = 0; index < nextKeyIndex + SEARCH_GAP; index++) {
      const candidate = deriveKey(base64.decode(seed), documentKeyPath(index), curve);
      if (thumbprintOf(publicJwkOf(candidate)) === keyId) {
        return this.#takeDocumentKey(index, curve);
      }
    }
    return undefined;
  }

  insert(key: PrivateKey): Promise<StoredKey> {
    return this.#store(key);
  }

  async sign(keyId: string, message: Uint8Array): Promise<Uint8Array> {
    const record = await this.records.get(KEYS, keyId);
    if (!record) throw missingKey();
    return signWith({ curve: record.curve, secret: base64.decode(record.secret) }, message);
  }

  signer({ keyId, publicJwk }: StoredKey): Signer {
    return { publicJwk, sign: (message) => this.sign(keyId, message) };
  }

  delete(keyId: string): Promise<void> {
    return this.records.transact((tx) => tx.delete(KEYS, keyId));
  }

  async exists(keyId: string): Promise<boolean> {
    return (await this.originOf(keyId)) !== undefined;
  }

  async originOf(keyId: string): Promise<'derived' | 'inserted' | undefined> {
    const record = await this.records.get(KEYS, keyId);
    return record && (record.path ? 'derived' : 'inserted');
  }

  insertKeyId(methodDigest: string, keyId: string): Promise<void> {
    return this.records.transact((tx) => tx.put(KEY_IDS, methodDigest, keyId));
  }

  getKeyId(methodDigest: string): Promise<string | undefined> {
    return this.records.get(KEY_IDS, methodDigest);
  }

  deleteKeyId(methodDigest: string): Promise<void> {
    return this.records.transact((tx) => tx.delete(KEY_IDS, methodDigest));
  }

  #takeDocumentKey(index: number, curve: CurveName): Promise<StoredKey> {
    return this.records.transact(async (tx) => {
      const keys = new VaultKeyStorage(tx);
      const root = await keys.#root();
      tx.put(ROOT, '', { ...root, nextKeyIndex: Math.max(root.nextKeyIndex, index + 1) });
      return keys.derive(documentKeyPath(index), curve);
    });
  }

  async #store(key: PrivateKey, path?: string): Promise<StoredKey> {
    const publicJwk = publicJwkOf(key);
    const keyId = thumbprintOf(publicJwk);
    await this.records.transact(async (tx) => {
      if (await tx.get(KEYS, keyId)) return;
      tx.put(KEYS, keyId, { curve: key.curve, secret: base64.encode(key.secret), path });
    });
    return { keyId, publicJwk };
  }

  async #seed(): Promise<Uint8Array> {
    return base64.decode((await this.#root()).seed);
  }

  async #root(): Promise<Root> {
    const root = await this.records.get(ROOT, '');
    if (!root) throw new TesseraError('damaged-vault', 'The recovery phrase is missing.');
    return root;
  }
}
