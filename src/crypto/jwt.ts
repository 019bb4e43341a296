import * as v from 'valibot';
import { orThrow, TesseraError } from '../base/errors.ts';
import { type JsonObject, jsonObjectSchema } from '../base/json.ts';
import { parseWith } from '../base/schema.ts';
import { CURVES } from './curves.ts';
import { base64url, jsonFromBase64url, jsonToBase64url, toUtf8 } from './encoding.ts';
import { curveOf, type Jwk } from './jwk.ts';
import type { Signer } from './private-key.ts';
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
      'This is not a JWT: it does not have three parts.',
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
  if (!alg) throw new TesseraError('unsupported', `An ${curve} key cannot sign.`);
  return alg;
}

export async function signJwt(
  signer: Signer,
  header: JsonObject,
  payload: JsonObject,
): Promise<string> {
  const fullHeader = { alg: algorithmOf(signer), typ: 'JWT', ...header };
  const signed = `${jsonToBase64url(fullHeader)}.${jsonToBase64url(payload)}`;
  return `${signed}.${base64url.encode(await signer.sign(toUtf8(signed)))}`;
}

export function isSignedBy(jwt: Jwt, key: Jwk): Promise<boolean> {
  return verifySignature(jwt.header.alg, key, jwt.signedBytes, jwt.signature);
}
