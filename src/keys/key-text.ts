import * as v from 'valibot';
import { orThrow, TesseraError } from '../base/errors.ts';
import { parseJson } from '../base/json.ts';
import { parseWith } from '../base/schema.ts';
import type { CurveName } from '../crypto/curves.ts';
import { base58, fromAnyBase64, hex } from '../crypto/encoding.ts';
import { curveOf, jwkSchema, jwkToRaw, thumbprintOf } from '../crypto/jwk.ts';
import { type PrivateKey, publicJwkOf } from '../crypto/private-key.ts';

const SECRET_LENGTH = 32;

/**
 * Reads a private key that a person pasted: a JWK, hex or Base58. Only a JWK names its own curve.
 * No message repeats any part of the text.
 */
export function parsePrivateKey(text: string, curve: CurveName): PrivateKey {
  const compact = text.replace(/\s/g, '');
  return compact.startsWith('{') ? fromJwk(compact) : fromBytes(decode(compact), curve);
}

function fromJwk(text: string): PrivateKey {
  const json = parseJson(text, 'invalid-key', 'The key');
  if (!v.is(v.object({ d: v.string() }), json)) {
    throw invalid('This JWK has no private part ("d").');
  }
  const jwk = parseWith(jwkSchema, json, 'invalid-key', 'The key');
  const secret = orThrow(() => fromAnyBase64(json.d), 'invalid-key', '"d" is not base64url.');
  const key = { curve: curveOf(jwk), secret };

  if (jwk.x !== undefined && thumbprintOf(publicJwkOf(key)) !== thumbprintOf(jwk)) {
    throw invalid('The public and private parts of this JWK do not belong together.');
  }
  return key;
}

function decode(text: string): Uint8Array {
  const isHex = /^0x/i.test(text) || /^([\da-f]{64}){1,2}$/i.test(text);
  return orThrow(
    () => (isHex ? hex.decode(text.replace(/^0x/i, '').toLowerCase()) : base58.decode(text)),
    'invalid-key',
    'The key is not a JWK, hex or Base58.',
  );
}

function fromBytes(bytes: Uint8Array, curve: CurveName): PrivateKey {
  const key = { curve, secret: bytes.slice(0, SECRET_LENGTH) };
  if (bytes.length === SECRET_LENGTH) return key;

  // NaCl and the tools built on it export the secret followed by the public key.
  const tail = hex.encode(bytes.subarray(SECRET_LENGTH));
  if (bytes.length === 64 && tail === hex.encode(jwkToRaw(publicJwkOf(key)))) return key;
  throw invalid(`A private key has ${SECRET_LENGTH} bytes, and this one has ${bytes.length}.`);
}

function invalid(message: string): TesseraError {
  return new TesseraError('invalid-key', message);
}
