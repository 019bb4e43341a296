import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from './hash.ts';
import { type Jwk, jwkFromRaw } from './jwk.ts';

/** The secp256k1 keys under which a JWS signature is valid. None for any other algorithm. */
export function recoverKeys(alg: string, message: Uint8Array, signature: Uint8Array): Jwk[] {
  return recoveryBitsOf(alg, signature).flatMap((bit) => {
    try {
      const point = secp256k1.Signature.fromBytes(signature.subarray(0, 64))
        .addRecoveryBit(bit)
        .recoverPublicKey(sha256(message));
      return [jwkFromRaw('secp256k1', point.toBytes())];
    } catch {
      // Not every 64 bytes are a signature by some key.
      return [];
    }
  });
}

function recoveryBitsOf(alg: string, signature: Uint8Array): number[] {
  if (alg === 'ES256K' && signature.length === 64) return [0, 1];
  if (alg !== 'ES256K-R' || signature.length !== 65) return [];
  return [0, 1].filter((bit) => bit === signature[64]);
}
