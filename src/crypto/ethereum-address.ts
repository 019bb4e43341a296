import { secp256k1 } from '@noble/curves/secp256k1.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { hex } from './encoding.ts';
import { type Jwk, jwkToRaw } from './jwk.ts';

/** In lower case. */
export function ethereumAddressOf(publicJwk: Jwk): string {
  const point = secp256k1.Point.fromBytes(jwkToRaw(publicJwk)).toBytes(false);
  return `0x${hex.encode(keccak_256(point.subarray(1)).subarray(-20))}`;
}

/** The address in a CAIP-10 account id, in its present or its older form. In lower case. */
export function addressInAccountId(accountId: unknown): string | undefined {
  if (typeof accountId !== 'string') return undefined;
  const [, present, older] =
    /^eip155:\d+:(0x[\da-f]{40})$|^(0x[\da-f]{40})@eip155:\d+$/i.exec(accountId) ?? [];
  return (present ?? older)?.toLowerCase();
}
