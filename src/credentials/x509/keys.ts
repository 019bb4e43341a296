import { p256, p384 } from '@noble/curves/nist.js';
import { orThrow, TesseraError } from '../../base/errors.ts';
import { CURVES } from '../../crypto/curves.ts';
import type { Bytes } from '../../crypto/encoding.ts';
import { bareJwk, type Jwk } from '../../crypto/jwk.ts';
import { rsaWeaknessOf } from '../../crypto/rsa.ts';
import { invalidCredential } from '../core/checks.ts';
import type { Certificate } from './certificate.ts';

const RSA = 'RSASSA-PKCS1-v1_5';

/** By OID. SHA-1 is left out on purpose. */
const SIGNATURE_ALGORITHMS = new Map<string, { name: string; hash?: string }>([
  ['1.2.840.10045.4.3.2', { name: 'ECDSA', hash: 'SHA-256' }],
  ['1.2.840.10045.4.3.3', { name: 'ECDSA', hash: 'SHA-384' }],
  ['1.2.840.10045.4.3.4', { name: 'ECDSA', hash: 'SHA-512' }],
  ['1.2.840.113549.1.1.11', { name: RSA, hash: 'SHA-256' }],
  ['1.2.840.113549.1.1.12', { name: RSA, hash: 'SHA-384' }],
  ['1.2.840.113549.1.1.13', { name: RSA, hash: 'SHA-512' }],
  ['1.3.101.112', { name: 'Ed25519' }],
]);

const KEY_TYPES = [
  { name: 'ECDSA', namedCurve: 'P-256' },
  { name: 'ECDSA', namedCurve: 'P-384' },
  { name: RSA },
  { name: 'Ed25519' },
];

export async function publicJwkOf(certificate: Certificate): Promise<Jwk> {
  return bareJwk((await crypto.subtle.exportKey('jwk', await importKey(certificate))) as Jwk);
}

export async function isSignedBy(certificate: Certificate, issuer: Certificate): Promise<boolean> {
  const algorithm = SIGNATURE_ALGORITHMS.get(certificate.signatureAlgorithm);
  if (!algorithm) {
    const message = `The certificate "${certificate.subject}" uses an unsupported algorithm.`;
    throw new TesseraError('unsupported', message, { feature: certificate.signatureAlgorithm });
  }

  const key = await importKey(issuer, algorithm.hash);
  if (key.algorithm.name !== algorithm.name) return false;
  const signature = forWebCrypto(certificate.signature, key);
  return !!signature && crypto.subtle.verify(algorithm, key, signature, certificate.signedBytes);
}

async function importKey({ keyInfo, subject }: Certificate, hash = 'SHA-256'): Promise<CryptoKey> {
  // WebCrypto refuses a key of another type than it is told, so at most one of these succeeds.
  const key = await Promise.any(
    KEY_TYPES.map((type) =>
      crypto.subtle.importKey('spki', keyInfo, { ...type, hash }, true, ['verify']),
    ),
  ).catch(() => {
    const message = `The certificate "${subject}" has a type of key that is not supported.`;
    throw new TesseraError('unsupported', message);
  });

  if (key.algorithm.name === 'Ed25519') await checkNotSmallOrder(key, subject);
  const weakness = rsaWeaknessOf(key);
  if (!weakness) return key;
  throw invalidCredential(`The certificate "${subject}" has an RSA key ${weakness}.`);
}

/** WebCrypto accepts such a key, under which anyone could sign certificates. */
async function checkNotSmallOrder(key: CryptoKey, subject: string): Promise<void> {
  const raw = new Uint8Array(await crypto.subtle.exportKey('raw', key));
  const problem = `The certificate "${subject}" has an Ed25519 key that is not usable.`;
  orThrow(() => CURVES.Ed25519.toCoordinates(raw), 'invalid-credential', problem);
}

/** Certificates carry ECDSA signatures in DER. Undefined for one that is malformed. */
function forWebCrypto(signature: Bytes, key: CryptoKey): Bytes | undefined {
  const { namedCurve } = key.algorithm as Partial<EcKeyAlgorithm>;
  if (!namedCurve) return signature;
  try {
    const { Signature } = namedCurve === 'P-256' ? p256 : p384;
    return Uint8Array.from(Signature.fromBytes(signature, 'der').toBytes('compact'));
  } catch {
    return undefined;
  }
}
