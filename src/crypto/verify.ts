import { secp256k1 } from '@noble/curves/secp256k1.js';
import { orThrow, TesseraError } from '../base/errors.ts';
import { base64url, type Bytes, fromAnyBase64 } from './encoding.ts';
import { curveOf, type Jwk, jwkFromRaw, jwkToRaw } from './jwk.ts';
import { RecentKeys } from './recent-keys.ts';
import { recoverKeys } from './recovery.ts';
import { rsaWeaknessOf } from './rsa.ts';

/** `inBulk` is for one of very many, which gain from being spread over threads. */
export interface SignatureOptions {
  inBulk?: boolean;
}

type Verifier = (
  signature: Uint8Array,
  message: Uint8Array,
  options: SignatureOptions,
) => Promise<boolean>;

interface Algorithm {
  /** The one curve or key type that the algorithm goes with, which rules out algorithm confusion. */
  keyType: string;
  load(jwk: Jwk): Promise<Verifier>;
}

const EDDSA = webCrypto('Ed25519', { name: 'Ed25519' });

const ALGORITHMS = new Map<string, Algorithm>([
  ['EdDSA', EDDSA],
  ['Ed25519', EDDSA],
  ['ES256', webCrypto('P-256', { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' })],
  ['ES384', webCrypto('P-384', { name: 'ECDSA', namedCurve: 'P-384', hash: 'SHA-384' })],
  ['RS256', webCrypto('RSA', { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' })],
  ['ES256K', { keyType: 'secp256k1', load: loadSecp256k1 }],
  ['ES256K-R', { keyType: 'secp256k1', load: loadRecoverable }],
]);

function webCrypto(
  keyType: string,
  parameters: { name: string; namedCurve?: string; hash?: string },
): Algorithm {
  return {
    keyType,
    async load(jwk) {
      const key = await crypto.subtle
        .importKey('jwk', checkedJwk(jwk), parameters, false, ['verify'])
        .catch((cause: unknown) => {
          throw new TesseraError('invalid-key', `The key is not a usable ${keyType} key.`, {
            cause,
          });
        });
      const weakness = rsaWeaknessOf(key);
      if (weakness) throw new TesseraError('invalid-key', `An RSA key ${weakness} is not safe.`);

      const inThread = inThreadVerifier(key);
      return (signature, message, options) =>
        inThread && !options.inBulk
          ? inThread(signature, message, options)
          : crypto.subtle.verify(parameters, key, signature as Bytes, message as Bytes);
    },
  };
}

/**
 * Under Node, the OpenSSL that is behind WebCrypto, called directly. Handing one Ed25519 signature
 * to the thread pool and back costs half as much again as checking it. Undefined in a browser.
 */
function inThreadVerifier(key: CryptoKey): Verifier | undefined {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const node = process?.getBuiltinModule?.('node:crypto');
  if (!node || key.algorithm.name !== 'Ed25519') return undefined;

  const keyObject = node.KeyObject.from(key);
  return async (signature, message) => node.verify(null, message, keyObject, signature);
}

function checkedJwk(jwk: Jwk): JsonWebKey {
  if (jwk.kty !== 'RSA') return jwkFromRaw(curveOf(jwk), jwkToRaw(jwk));

  const normal = (text = ''): string =>
    orThrow(
      () => base64url.encode(fromAnyBase64(text)),
      'invalid-key',
      'The key is not a usable RSA key.',
    );
  return { kty: 'RSA', n: normal(jwk.n), e: normal(jwk.e) };
}

async function loadSecp256k1(jwk: Jwk): Promise<Verifier> {
  const publicKey = jwkToRaw(jwk);
  // JOSE has no low-S rule, and real issuers produce both forms.
  return async (signature, message) =>
    signature.length === 64 && secp256k1.verify(signature, message, publicKey, { lowS: false });
}

async function loadRecoverable(jwk: Jwk): Promise<Verifier> {
  const { x, y } = jwkFromRaw('secp256k1', jwkToRaw(jwk));
  return async (signature, message) =>
    recoverKeys('ES256K-R', message, signature).some((key) => key.x === x && key.y === y);
}

/** Checking and importing a key costs more than verifying with it. */
const loadedKeys = new RecentKeys<Verifier>();

export function isSupportedAlgorithm(alg: string): boolean {
  return ALGORITHMS.has(alg);
}

/** False for a wrong signature or a key of another type. Throws for a key that is unsafe to use. */
export async function verifySignature(
  alg: string,
  jwk: Jwk,
  message: Uint8Array,
  signature: Uint8Array,
  options: SignatureOptions = {},
): Promise<boolean> {
  const algorithm = ALGORITHMS.get(alg);
  if (!algorithm)
    throw new TesseraError('unsupported', `The algorithm ${alg} is not supported.`, {
      feature: alg,
    });
  if (algorithm.keyType !== (jwk.kty === 'RSA' ? 'RSA' : jwk.crv)) return false;

  const id = JSON.stringify([alg, jwk.kty, jwk.crv, jwk.x, jwk.y, jwk.n, jwk.e]);
  const verifier = loadedKeys.get(id) ?? loadedKeys.keep(id, await algorithm.load(jwk));
  return verifier(signature, message, options);
}
