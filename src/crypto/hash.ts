import { blake2b } from '@noble/hashes/blake2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { base64url, toUtf8 } from './encoding.ts';

export { sha256 };

export function blake2b256(bytes: Uint8Array): Uint8Array {
  return blake2b(bytes, { dkLen: 32 });
}

/** SHA-256 of a text, in base64url. */
export function digestOf(text: string): string {
  return base64url.encode(sha256(toUtf8(text)));
}
