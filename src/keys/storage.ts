import { TesseraError } from '../base/errors.ts';
import type { CurveName } from '../crypto/curves.ts';
import { digestOf } from '../crypto/hash.ts';
import { type Jwk, thumbprintOf } from '../crypto/jwk.ts';
import type { PrivateKey } from '../crypto/private-key.ts';

export interface StoredKey {
  /** The RFC 7638 thumbprint, so that storing a key twice stores it once. */
  keyId: string;
  publicJwk: Jwk;
}

/** A key that the phrase gives again to whoever has its salt. */
export interface SaltedKey extends StoredKey {
  salt: string;
}

/** Private keys by id. Keys go in and signatures come out. */
export interface JwkStorage {
  generate(curve: CurveName): Promise<StoredKey>;
  insert(key: PrivateKey): Promise<StoredKey>;
  sign(keyId: string, message: Uint8Array): Promise<Uint8Array>;
  delete(keyId: string): Promise<void>;
  exists(keyId: string): Promise<boolean>;
}

/** Which stored key stands behind a verification method. */
export interface KeyIdStorage {
  insertKeyId(methodDigest: string, keyId: string): Promise<void>;
  getKeyId(methodDigest: string): Promise<string | undefined>;
  deleteKeyId(methodDigest: string): Promise<void>;
}

/** It leaves out the DID, which a ledger assigns only after the first keys are made. */
export function methodDigest(fragment: string, publicJwk: Jwk): string {
  return digestOf(`${fragment}#${thumbprintOf(publicJwk)}`);
}

export function missingKey(): TesseraError {
  return new TesseraError('not-in-wallet', 'This wallet does not hold that private key.');
}
