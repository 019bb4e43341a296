import * as v from 'valibot';
import { orThrow, TesseraError } from '../base/errors.ts';
import { type JsonObject, jsonObjectSchema } from '../base/json.ts';
import { parseWith } from '../base/schema.ts';
import { CURVES } from './curves.ts';
import { base64url, jsonFromBase64url, jsonToBase64url, toUtf8 } from './encoding.ts';
import { ethereumAddressOf } from './ethereum-address.ts';
import { sha256 } from './hash.ts';
import { curveOf, type Jwk } from './jwk.ts';
import type { Signer } from './private-key.ts';
import { recoverKeys } from './recovery.ts';
import { verifySignature } from './verify.ts';

const headerSchema = v.looseObject({
  alg: v.string(),
  kid: v.optional(v.string()),
  typ: v.optional(v.string()),
});

export type JwtHeader = v.InferOutput<typeof headerSchema>;

/** A compact JWS with a JSON payload: taken apart, and not yet trusted. */
export interface Jwt {
  header: JwtHeader;
  payload: JsonObject;
  signedBytes: Uint8Array;
  signature: Uint8Array;
}

export function parseJwt(token: string): Jwt {
  const [header, payload, signature, ...rest] = token.split('.');
  if (!header || !payload || signature === undefined || rest.length > 0) {
    throw new TesseraError(
      'invalid-credential',
      'The token is not a JWT: it does not have three parts.',
    );
  }

  return {
    header: decodePart(header, headerSchema, "The token's header"),
    payload: decodePart(payload, jsonObjectSchema, "The token's payload"),
    signedBytes: toUtf8(`${header}.${payload}`),
    signature: orThrow(
      () => base64url.decode(signature),
      'invalid-credential',
      "The token's signature is not base64url.",
    ),
  };
}

function decodePart<T>(part: string, schema: v.GenericSchema<unknown, T>, what: string): T {
  const json = jsonFromBase64url(part, 'invalid-credential', what);
  return parseWith(schema, json, 'invalid-credential', what);
}

export function algorithmOf(signer: Signer): string {
  const curve = curveOf(signer.publicJwk);
  const { alg } = CURVES[curve];
  if (!alg)
    throw new TesseraError('unsupported', `An ${curve} key cannot sign.`, { feature: curve });
  if (!signer.recoverable) return alg;
  if (curve === 'secp256k1') return 'ES256K-R';
  throw new TesseraError('unsupported', 'Only a secp256k1 key can sign for an Ethereum address.');
}

export async function signJwt(
  signer: Signer,
  header: JsonObject,
  payload: JsonObject,
): Promise<string> {
  const fullHeader = { alg: algorithmOf(signer), typ: 'JWT', ...header };
  const signed = `${jsonToBase64url(fullHeader)}.${jsonToBase64url(payload)}`;
  return `${signed}.${base64url.encode(await signatureOver(toUtf8(signed), signer))}`;
}

function signatureOver(message: Uint8Array, signer: Signer): Promise<Uint8Array> {
  if (!signer.recoverable) return signer.sign(message);
  if (signer.signDigest) return signer.signDigest(sha256(message));
  throw new TesseraError('unsupported', 'This key cannot make the ES256K-R signature it needs.');
}

/** The Ethereum addresses whose keys would have made this signature, in lower case. */
export function signerAddressesOf({ header, signedBytes, signature }: Jwt): string[] {
  return recoverKeys(header.alg, signedBytes, signature).map(ethereumAddressOf);
}

export function isSignedBy(jwt: Jwt, key: Jwk): Promise<boolean> {
  return verifySignature(jwt.header.alg, key, jwt.signedBytes, jwt.signature);
}
