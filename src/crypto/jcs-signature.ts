import { TesseraError } from '../base/errors.ts';
import { isObject, type JsonObject } from '../base/json.ts';
import { base58, toUtf8 } from './encoding.ts';
import type { Jwk } from './jwk.ts';
import type { Signer } from './private-key.ts';
import { type SignatureOptions, verifySignature } from './verify.ts';

/** The proof of IOTA Identity 0.4 to 0.6: Ed25519 over canonical JSON, with no hash in between. */
export const JCS_PROOF_TYPE = 'JcsEd25519Signature2020';

const SIGNATURE_SYNTAX = /^[1-9A-HJ-NP-Za-km-z]{64,88}$/;

/** `proof` has every member but `signatureValue`, which goes after `verificationMethod`. */
export async function signJcs<T extends JsonObject>(
  object: T,
  proof: JsonObject,
  signer: Signer,
): Promise<T & { proof: JsonObject }> {
  if (signer.publicJwk.crv !== 'Ed25519') {
    throw new TesseraError('unsupported', `Only an Ed25519 key can make a ${JCS_PROOF_TYPE}.`);
  }
  const { type = JCS_PROOF_TYPE, verificationMethod, signatureValue, ...options } = proof;
  const signature = await signer.sign(
    signingInput(object, { type, verificationMethod, ...options }),
  );
  return {
    ...object,
    proof: { type, verificationMethod, signatureValue: base58.encode(signature), ...options },
  };
}

/** False for a missing, malformed or wrong signature. Throws for a key that is unsafe to use. */
export async function hasJcsSignature(
  object: JsonObject,
  key: Jwk,
  options?: SignatureOptions,
): Promise<boolean> {
  if (!isObject(object.proof) || object.proof.type !== JCS_PROOF_TYPE) return false;
  const { signatureValue, ...proof } = object.proof;
  if (typeof signatureValue !== 'string' || !SIGNATURE_SYNTAX.test(signatureValue)) return false;

  const signature = base58.decode(signatureValue);
  return (
    signature.length === 64 &&
    verifySignature('EdDSA', key, signingInput(object, proof), signature, options)
  );
}

function signingInput(object: JsonObject, proof: JsonObject): Uint8Array {
  return toUtf8(canonical({ ...object, proof }));
}

/** RFC 8785, except that the library sorts names as serialised: with their quotes and escapes. */
function canonical(value: unknown): string {
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item ?? null)).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value);

  const members = Object.keys(value)
    .filter((name) => value[name] !== undefined)
    .map((name) => `${JSON.stringify(name)}:${canonical(value[name])}`);
  // No quoted name begins with another, so comparing whole members never reaches the values.
  return `{${members.sort(byCodePoint).join(',')}}`;
}

/** The order of UTF-8 bytes, which differs from JavaScript's for characters beyond U+FFFF. */
function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
