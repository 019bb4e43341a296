import { p256, p384 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { HDKey as Bip32Key } from '@scure/bip32';
import { HDKey } from 'micro-key-producer/slip10.js';
import type { CurveName } from '../crypto/curves.ts';
import { hex, toUtf8 } from '../crypto/encoding.ts';
import { sha256 } from '../crypto/hash.ts';
import type { PrivateKey } from '../crypto/private-key.ts';
import { uuidFromHex } from '../crypto/salt.ts';

// A phrase must give the same keys for ever: nothing that this file computes may change.

/** Tessera's own branch, apart from every BIP-44 account. */
const IDENTITY_BRANCH = "m/7447'";

const ECDSA_CURVES = { 'P-256': p256, 'P-384': p384, secp256k1 };

/** The same path as IOTA's own wallets, so that they show the same addresses. */
export function accountPath(index: number): string {
  return `m/44'/4218'/${index}'/0'/0'`;
}

const ETHEREUM_BRANCH = "m/44'/60'/0'/0/";

/** The same path as Ethereum's usual wallets. */
export function ethereumAccountPath(index: number): string {
  return `${ETHEREUM_BRANCH}${index}`;
}

/** Numbered keys are only looked for. Two copies of a wallet would count to the same one. */
export function documentKeyPath(index: number): string {
  return `${IDENTITY_BRANCH}/0'/${index}'`;
}

/** 248 bits of the origin's hash, so that no site can search for a name with another's key. */
export function siteKeyPath(origin: string): string {
  return `${IDENTITY_BRANCH}/1'/${hashedSegments(origin, 8)}`;
}

/** 124 bits of the salt's hash, which hold all that is random in it. */
export function saltedKeyPath(salt: string): string {
  return `${IDENTITY_BRANCH}/2'/${hashedSegments(salt, 4)}`;
}

/** A series of salts that the phrase can list, and that looks random to everyone else. */
export function firstKeySalt(seed: Uint8Array, methodId: string, index: number): string {
  const info = toUtf8(`tessera first key ${methodId} ${index}`);
  const digits = hex.encode(hkdf(sha256, seed, undefined, info, 16));
  const variant = (8 + (parseInt(digits.charAt(16), 16) % 4)).toString(16);
  return uuidFromHex(`${digits.slice(0, 12)}4${digits.slice(13, 16)}${variant}${digits.slice(17)}`);
}

function hashedSegments(text: string, length: number): string {
  const hash = new DataView(sha256(toUtf8(text)).buffer);
  return Array.from({ length }, (_, index) => `${hash.getUint32(index * 4) >>> 1}'`).join('/');
}

/**
 * Ed25519 keys are SLIP-10's own, and Ethereum accounts BIP-32's. Other keys stretch the SLIP-10
 * key at their path with HKDF.
 */
export function deriveKey(seed: Uint8Array, path: string, curve: CurveName): PrivateKey {
  const account = path.startsWith(ETHEREUM_BRANCH) && Bip32Key.fromMasterSeed(seed).derive(path);
  if (account && account.privateKey) return { curve: 'secp256k1', secret: account.privateKey };

  const { privateKey } = path.split('/').slice(1).reduce(childOf, HDKey.fromMasterSeed(seed));
  if (curve === 'Ed25519') return { curve, secret: privateKey };

  const stretch = (length?: number): Uint8Array =>
    hkdf(sha256, privateKey, undefined, toUtf8(`tessera ${curve}`), length ?? 32);
  if (curve === 'X25519') return { curve, secret: stretch() };

  const ecdsa = ECDSA_CURVES[curve];
  return { curve, secret: ecdsa.keygen(stretch(ecdsa.lengths.seed)).secretKey };
}

/** Nothing reads the parent's fingerprint, and the public key behind it is nearly all of the work. */
function childOf(parent: HDKey, step: string): HDKey {
  return Object.defineProperty(parent, 'fingerprint', { value: 0 }).derive(`m/${step}`);
}
