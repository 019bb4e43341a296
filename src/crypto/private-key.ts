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
}

export function publicJwkOf({ curve, secret }: PrivateKey): Jwk {
  const problem = `This is not a usable ${curve} private key.`;
  const raw = orThrow(() => CURVES[curve].publicKeyOf(secret), 'invalid-key', problem);
  return jwkFromRaw(curve, raw);
}

export function signWith({ curve, secret }: PrivateKey, message: Uint8Array): Uint8Array {
  const signature = CURVES[curve].sign?.(message, secret);
  if (!signature) throw new TesseraError('unsupported', `An ${curve} key cannot sign.`);
  return signature;
}

export function signerOf(key: PrivateKey): Signer {
  return { publicJwk: publicJwkOf(key), sign: async (message) => signWith(key, message) };
}
