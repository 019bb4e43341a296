import type { ECDSA } from '@noble/curves/abstract/weierstrass.js';
import { x25519 } from '@noble/curves/ed25519.js';
import { p256, p384 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import * as ed25519 from '@noble/ed25519';
import { sha512 } from '@noble/hashes/sha2.js';

ed25519.hashes.sha512 = sha512;

export const CURVE_NAMES = ['Ed25519', 'X25519', 'P-256', 'P-384', 'secp256k1'] as const;
export type CurveName = (typeof CURVE_NAMES)[number];

/** What differs between curves. A raw public key is in the form that multikeys use. */
interface Curve {
  kty: 'OKP' | 'EC';
  /** The JWS algorithm. A key-agreement curve has none, and cannot sign. */
  alg?: 'EdDSA' | 'ES256' | 'ES384' | 'ES256K';
  multicodec: readonly [number, number];
  publicKeyOf(secret: Uint8Array): Uint8Array;
  sign?(message: Uint8Array, secret: Uint8Array): Uint8Array;
  /** Both throw unless the key is one that only its owner can sign for. */
  toCoordinates(raw: Uint8Array): { x: Uint8Array; y?: Uint8Array };
  fromCoordinates(x: Uint8Array, y?: Uint8Array): Uint8Array;
}

function octetKey(check: (raw: Uint8Array) => boolean): Pick<Curve, 'kty' | Conversions> {
  const checked = (raw: Uint8Array): Uint8Array => {
    if (raw.length !== 32 || !check(raw)) throw new Error('Not a usable point');
    return raw;
  };
  return { kty: 'OKP', toCoordinates: (raw) => ({ x: checked(raw) }), fromCoordinates: checked };
}

type Conversions = 'toCoordinates' | 'fromCoordinates';

function ecdsaKey(ecdsa: ECDSA): Omit<Curve, 'alg' | 'multicodec'> {
  return {
    kty: 'EC',
    publicKeyOf: (secret) => ecdsa.getPublicKey(secret),
    sign: (message, secret) => ecdsa.sign(message, secret),
    toCoordinates(raw) {
      const both = ecdsa.Point.fromBytes(raw).toBytes(false).subarray(1);
      return { x: both.slice(0, both.length / 2), y: both.slice(both.length / 2) };
    },
    fromCoordinates: (x, y = new Uint8Array()) =>
      ecdsa.Point.fromBytes(Uint8Array.of(0x04, ...x, ...y)).toBytes(true),
  };
}

export const CURVES: Record<CurveName, Curve> = {
  Ed25519: {
    // WebCrypto accepts small-order and non-canonical keys, for which anyone can forge signatures.
    ...octetKey((raw) => !ed25519.Point.fromBytes(raw, false).clearCofactor().is0()),
    alg: 'EdDSA',
    multicodec: [0xed, 0x01],
    publicKeyOf: ed25519.getPublicKey,
    sign: (message, secret) => ed25519.sign(message, secret),
  },
  X25519: {
    ...octetKey(() => true),
    multicodec: [0xec, 0x01],
    publicKeyOf: (secret) => x25519.getPublicKey(secret),
  },
  'P-256': { ...ecdsaKey(p256), alg: 'ES256', multicodec: [0x80, 0x24] },
  'P-384': { ...ecdsaKey(p384), alg: 'ES384', multicodec: [0x81, 0x24] },
  secp256k1: { ...ecdsaKey(secp256k1), alg: 'ES256K', multicodec: [0xe7, 0x01] },
};

export function isCurveName(name: unknown): name is CurveName {
  return CURVE_NAMES.some((known) => known === name);
}
