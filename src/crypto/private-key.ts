import { secp256k1 } from '@noble/curves/secp256k1.js';
import { orThrow, TesseraError } from '../base/errors.ts';
import { type CurveName, CURVES } from './curves.ts';
import { type Jwk, jwkFromRaw } from './jwk.ts';

export interface PrivateKey {
  curve: CurveName;
  secret: Uint8Array;
}

/** The use of a private key without the key. This is all that leaves key storage. */
export interface Signer {
  publicJwk: Jwk;
  sign(message: Uint8Array): Promise<Uint8Array>;
  /** For secp256k1 only: `r`, `s`, and the bit with which the public key can be recovered. */
  signDigest?(digest: Uint8Array): Promise<Uint8Array>;
  /** Set when verifiers know the key only by its address, and so must recover it. */
  recoverable?: boolean;
}

export function publicJwkOf({ curve, secret }: PrivateKey): Jwk {
  const problem = `The key is not a usable ${curve} private key.`;
  const raw = orThrow(() => CURVES[curve].publicKeyOf(secret), 'invalid-key', problem);
  return jwkFromRaw(curve, raw);
}

export function signWith({ curve, secret }: PrivateKey, message: Uint8Array): Uint8Array {
  const signature = CURVES[curve].sign?.(message, secret);
  if (!signature)
    throw new TesseraError('unsupported', `An ${curve} key cannot sign.`, { feature: curve });
  return signature;
}

export function signDigestWith({ curve, secret }: PrivateKey, digest: Uint8Array): Uint8Array {
  if (curve !== 'secp256k1')
    throw new TesseraError('unsupported', 'Signing a digest needs a secp256k1 key.');
  const signed = secp256k1.sign(digest, secret, { prehash: false, format: 'recovered' });
  // noble puts the recovery bit first, and Ethereum and ES256K-R put it last.
  return Uint8Array.of(...signed.subarray(1), ...signed.subarray(0, 1));
}

export function signerOf(key: PrivateKey): Signer {
  return {
    publicJwk: publicJwkOf(key),
    sign: async (message) => signWith(key, message),
    signDigest: async (digest) => signDigestWith(key, digest),
  };
}
