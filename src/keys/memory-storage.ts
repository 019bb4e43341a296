import { randomBytes } from '@noble/hashes/utils.js';
import type { CurveName } from '../crypto/curves.ts';
import { thumbprintOf } from '../crypto/jwk.ts';
import { type PrivateKey, publicJwkOf, signWith } from '../crypto/private-key.ts';
import { deriveKey, documentKeyPath } from './derivation.ts';
import { type JwkStorage, type KeyIdStorage, missingKey, type StoredKey } from './storage.ts';

export class MemoryJwkStorage implements JwkStorage {
  readonly #keys = new Map<string, PrivateKey>();

  generate(curve: CurveName): Promise<StoredKey> {
    return this.insert(deriveKey(randomBytes(64), documentKeyPath(0), curve));
  }

  async insert(key: PrivateKey): Promise<StoredKey> {
    const publicJwk = publicJwkOf(key);
    const keyId = thumbprintOf(publicJwk);
    this.#keys.set(keyId, key);
    return { keyId, publicJwk };
  }

  async sign(keyId: string, message: Uint8Array): Promise<Uint8Array> {
    const key = this.#keys.get(keyId);
    if (!key) throw missingKey();
    return signWith(key, message);
  }

  async delete(keyId: string): Promise<void> {
    this.#keys.delete(keyId);
  }

  async exists(keyId: string): Promise<boolean> {
    return this.#keys.has(keyId);
  }
}

export class MemoryKeyIdStorage implements KeyIdStorage {
  readonly #keyIds = new Map<string, string>();

  async insertKeyId(methodDigest: string, keyId: string): Promise<void> {
    this.#keyIds.set(methodDigest, keyId);
  }

  async getKeyId(methodDigest: string): Promise<string | undefined> {
    return this.#keyIds.get(methodDigest);
  }

  async deleteKeyId(methodDigest: string): Promise<void> {
    this.#keyIds.delete(methodDigest);
  }
}
