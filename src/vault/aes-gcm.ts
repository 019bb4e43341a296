import { randomBytes } from '@noble/hashes/utils.js';
import { type Bytes, concatBytes, toUtf8 } from '../crypto/encoding.ts';

const IV_LENGTH = 12;

export function importAesKey(bytes: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', bytes as Bytes, 'AES-GCM', false, ['encrypt', 'decrypt']);
}

/** IV ‖ ciphertext ‖ tag. The name is authenticated, so that a value cannot be moved to another. */
export async function seal(key: CryptoKey, name: string, plain: Uint8Array): Promise<Uint8Array> {
  const iv = randomBytes(IV_LENGTH);
  const parameters = { name: 'AES-GCM', iv, additionalData: toUtf8(name) };
  const sealed = await crypto.subtle.encrypt(parameters, key, plain as Bytes);
  return concatBytes(iv, new Uint8Array(sealed));
}

/** Undefined when the key, the name or any byte is wrong. */
export async function unseal(
  key: CryptoKey,
  name: string,
  sealed: Uint8Array,
): Promise<Uint8Array | undefined> {
  const iv = sealed.subarray(0, IV_LENGTH) as Bytes;
  const parameters = { name: 'AES-GCM', iv, additionalData: toUtf8(name) };
  try {
    const ciphertext = sealed.subarray(IV_LENGTH) as Bytes;
    return new Uint8Array(await crypto.subtle.decrypt(parameters, key, ciphertext));
  } catch {
    return undefined;
  }
}
