import { hasCode, orThrow, TesseraError } from '../base/errors.ts';
import type { CurveName } from '../crypto/curves.ts';
import { base58, fromAnyBase64, hex } from '../crypto/encoding.ts';
import { addressInAccountId } from '../crypto/ethereum-address.ts';
import { type Jwk, jwkFromRaw } from '../crypto/jwk.ts';
import { fromMultibase, jwkFromMultikey } from '../crypto/multikey.ts';
import { asSalt } from '../crypto/salt.ts';
import type { VerificationMethod } from './document.ts';

/** The older method types hold a bare key, and name its curve only through the type. */
const CURVE_OF_TYPE = new Map<string, CurveName>([
  ['Ed25519VerificationKey2018', 'Ed25519'],
  ['X25519KeyAgreementKey2019', 'X25519'],
  ['EcdsaSecp256k1VerificationKey2019', 'secp256k1'],
  ['Secp256k1VerificationKey2018', 'secp256k1'],
  ['Secp256k1SignatureAuthentication2018', 'secp256k1'],
]);

export function publicKeyOf(method: VerificationMethod): Jwk {
  if (method.publicKeyJwk) return method.publicKeyJwk;

  const curve = CURVE_OF_TYPE.get(method.type);
  if (!curve && method.publicKeyMultibase) return jwkFromMultikey(method.publicKeyMultibase);

  const about = { entry: method.id, feature: method.type };
  const raw = orThrow(() => bareKeyOf(method), 'invalid-key', 'The key is badly encoded.', about);
  if (curve && raw) return jwkFromRaw(curve, raw);
  if (soleAddressOf(method)) {
    const reason = 'The DID document gives only an Ethereum address, and this needs a public key.';
    throw new TesseraError('unsupported', reason, about);
  }
  throw new TesseraError('unsupported', `Keys of type ${method.type} are not supported.`, about);
}

/** For going through a document, where one odd key must not hide the others. */
export function readablePublicKeyOf(method: VerificationMethod): Jwk | undefined {
  try {
    return publicKeyOf(method);
  } catch (error) {
    if (hasCode(error, 'unsupported', 'invalid-key')) return undefined;
    throw error;
  }
}

/** The Ethereum address of a method that gives no key, in lower case. A key always comes first. */
export function soleAddressOf(method: VerificationMethod): string | undefined {
  const isSecp256k1 =
    method.type === 'EcdsaSecp256k1RecoveryMethod2020' ||
    CURVE_OF_TYPE.get(method.type) === 'secp256k1';
  if (!isSecp256k1) return undefined;
  const hasKey = Object.entries(method).some(([name, it]) => name.startsWith('publicKey') && it);
  return hasKey ? undefined : addressInAccountId(method.blockchainAccountId);
}

/** By thumbprint: every key that a DID has listed, with its salt if it has one. */
export type KeySalts = Map<string, string | undefined>;

/** A key's salt is its `kid`. Where the key is not a JWK, its method has that member. */
export function saltOf(method: VerificationMethod): string | undefined {
  return asSalt(method.publicKeyJwk?.kid ?? method.kid);
}

function bareKeyOf(method: VerificationMethod): Uint8Array | undefined {
  if (method.publicKeyMultibase) return fromMultibase(method.publicKeyMultibase);
  if (method.publicKeyBase58) return base58.decode(method.publicKeyBase58);
  const { publicKeyBase64, publicKeyHex } = method;
  if (typeof publicKeyBase64 === 'string') return fromAnyBase64(publicKeyBase64);
  return typeof publicKeyHex === 'string' ? hex.decode(publicKeyHex.replace(/^0x/, '')) : undefined;
}
