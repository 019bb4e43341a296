import { randomBytes } from '@noble/hashes/utils.js';
import { TesseraError } from '../base/errors.ts';
import type { CurveName } from '../crypto/curves.ts';
import { base64 } from '../crypto/encoding.ts';
import { digestOf } from '../crypto/hash.ts';
import { type Jwk, thumbprintOf } from '../crypto/jwk.ts';
import {
  type PrivateKey,
  publicJwkOf,
  signDigestWith,
  type Signer,
  signWith,
} from '../crypto/private-key.ts';
import { newSalt } from '../crypto/salt.ts';
import { collection, type Records } from '../vault/records.ts';
import { deriveKey, documentKeyPath, firstKeySalt, saltedKeyPath } from './derivation.ts';
import {
  findNumberedKeys,
  findSaltedKey,
  type FoundKey,
  SEARCH_GAP,
  type WantedKey,
} from './key-search.ts';
import { seedOf } from './phrase.ts';
import {
  type JwkStorage,
  type KeyIdStorage,
  missingKey,
  type SaltedKey,
  type StoredKey,
} from './storage.ts';

interface Root {
  phrase: string;
  seed: string;
  /** One past the last numbered key that is known to be in use. */
  nextKeyIndex: number;
}

interface KeyRecord {
  curve: CurveName;
  secret: string;
  /** Where the phrase gives this key. An inserted key has no path. */
  path?: string;
}

export const ROOT = collection<Root>('root');
/** The phrases of other wallets whose backups were merged into this one. */
export const OTHER_PHRASES = collection<string>('other-phrases');
export const KEYS = collection<KeyRecord>('keys');
export const KEY_IDS = collection<string>('key-ids');
/** By key id: what a search that did not find the key had to go by. */
const FOREIGN_KEYS = collection<string>('foreign-keys');

/** Both key storages over the vault, with new keys derived from the recovery phrase. */
export class VaultKeyStorage implements JwkStorage, KeyIdStorage {
  constructor(private readonly records: Records) {}

  async setPhrase(phrase: string): Promise<void> {
    const seed = base64.encode(await seedOf(phrase));
    await this.records.transact((tx) => tx.put(ROOT, '', { phrase, seed, nextKeyIndex: 0 }));
  }

  /** The wallet's own first. */
  async phrases(): Promise<string[]> {
    return [...new Set([(await this.#root()).phrase, ...(await this.records.list(OTHER_PHRASES))])];
  }

  /** The first numbered key that is too far ahead to have been used. */
  async searchEnd(): Promise<number> {
    return (await this.#root()).nextKeyIndex + SEARCH_GAP;
  }

  /** Its salt is random, so no copy of this wallet can have made the same key. */
  generate(curve: CurveName): Promise<SaltedKey> {
    return this.deriveSalted(newSalt(), curve);
  }

  async deriveSalted(salt: string, curve: CurveName): Promise<SaltedKey> {
    return { ...(await this.derive(saltedKeyPath(salt), curve)), salt };
  }

  /** One of the series of keys from which a method's DIDs follow, without storing anything. */
  async peekFirstKey(methodId: string, index: number): Promise<SaltedKey> {
    const salt = firstKeySalt(await this.#seed(), methodId, index);
    const publicJwk = await this.peek(saltedKeyPath(salt));
    return { keyId: thumbprintOf(publicJwk), publicJwk, salt };
  }

  /** A key that the phrase does not give, for where there is no place to publish a salt. */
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

  /** Those of the keys that are not held, and that no search has ruled out. */
  async unknownAmong(keys: WantedKey[]): Promise<WantedKey[]> {
    const unknown: WantedKey[] = [];
    for (const key of keys) {
      const keyId = thumbprintOf(key.publicJwk);
      if (await this.exists(keyId)) continue;
      const searched = await this.records.get(FOREIGN_KEYS, keyId);
      if (searched !== (await this.#searchScope(key))) unknown.push(key);
    }
    return unknown;
  }

  /** Spares later searches for the keys that are still not held. */
  noteForeign(keys: WantedKey[]): Promise<void> {
    return this.records.transact(async (tx) => {
      const storage = new VaultKeyStorage(tx);
      for (const key of await storage.unknownAmong(keys)) {
        tx.put(FOREIGN_KEYS, thumbprintOf(key.publicJwk), await storage.#searchScope(key));
      }
    });
  }

  /** Looks for public keys among those that the phrases give, and stores each that it finds. */
  async recover(keys: WantedKey[]): Promise<void> {
    const isHeld = (keyId: string): Promise<boolean> => this.exists(keyId);
    const phrases = keys.length > 0 ? await this.phrases() : [];
    const seeds = await Promise.all(phrases.map(seedOf));

    for (const [place, seed] of seeds.entries()) {
      const found = keys.flatMap((key) => findSaltedKey(seed, key) ?? []);
      await this.#keep(found, place === 0);
    }
    for (const [place, seed] of seeds.entries()) {
      const missing: Jwk[] = [];
      for (const { publicJwk } of keys) {
        if (!(await isHeld(thumbprintOf(publicJwk)))) missing.push(publicJwk);
      }
      const end = await this.searchEnd();
      await this.#keep(await findNumberedKeys(seed, missing, { end, isHeld }), place === 0);
    }
  }

  insert(key: PrivateKey): Promise<StoredKey> {
    return this.#store(key);
  }

  async sign(keyId: string, message: Uint8Array): Promise<Uint8Array> {
    return signWith(await this.#privateKey(keyId), message);
  }

  signer({ keyId, publicJwk }: StoredKey): Signer {
    return {
      publicJwk,
      sign: (message) => this.sign(keyId, message),
      signDigest: async (digest) => signDigestWith(await this.#privateKey(keyId), digest),
    };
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

  async #privateKey(keyId: string): Promise<PrivateKey> {
    const record = await this.records.get(KEYS, keyId);
    if (!record) throw missingKey();
    return { curve: record.curve, secret: base64.decode(record.secret) };
  }

  /** A key is looked for again once there is another phrase, another salt or a longer reach. */
  async #searchScope({ salt }: WantedKey): Promise<string> {
    return digestOf(JSON.stringify([(await this.phrases()).sort(), await this.searchEnd(), salt]));
  }

  /** The keys of another phrase count as inserted, since the wallet's own does not give them. */
  async #keep(found: FoundKey[], isOwnPhrase: boolean): Promise<void> {
    for (const { key, path, index } of found) {
      await this.records.transact(async (tx) => {
        const storage = new VaultKeyStorage(tx);
        await storage.#store(key, isOwnPhrase ? path : undefined);
        const root = await storage.#root();
        if (!isOwnPhrase || index === undefined || index < root.nextKeyIndex) return;
        tx.put(ROOT, '', { ...root, nextKeyIndex: index + 1 });
      });
    }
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
