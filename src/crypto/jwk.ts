import * as v from 'valibot';
import { orThrow, TesseraError } from '../base/errors.ts';
import { type CurveName, CURVES, isCurveName } from './curves.ts';
import { base64url, fromAnyBase64 } from './encoding.ts';
import { digestOf } from './hash.ts';

/**
 * A public key as JSON (RFC 7517): `crv` with `x` and perhaps `y`, or for RSA `n` and `e`.
 *
 * @example
 * const { didDocument } = await resolver.resolve(did);
 * const key: Jwk | undefined = didDocument?.verificationMethod?.[0]?.publicKeyJwk;
 * console.log(key?.kty, key?.crv); // → OKP Ed25519
 */
export interface Jwk {
  kty: string;
  crv?: string;
  x?: string;
  y?: string;
  n?: string;
  e?: string;
  alg?: string;
  kid?: string;
  use?: string;
  [member: string]: unknown;
}

const optionalText = v.optional(v.string());

export const jwkSchema: v.GenericSchema<Jwk> = v.looseObject({
  kty: v.string(),
  crv: optionalText,
  x: optionalText,
  y: optionalText,
  n: optionalText,
  e: optionalText,
  alg: optionalText,
  kid: optionalText,
  use: optionalText,
});

export const publicJwkSchema: v.GenericSchema<Jwk> = v.pipe(
  jwkSchema,
  v.check((jwk) => !('d' in jwk || 'k' in jwk), 'Expected a public key, but this one is private'),
);

export function curveOf(jwk: Jwk): CurveName {
  if (isCurveName(jwk.crv) && CURVES[jwk.crv].kty === jwk.kty) return jwk.crv;
  const feature = jwk.crv ?? jwk.kty;
  throw new TesseraError('unsupported', `Keys of type ${feature} are not supported.`, { feature });
}

export function jwkFromRaw(curve: CurveName, raw: Uint8Array): Jwk {
  const { x, y } = orThrow(() => CURVES[curve].toCoordinates(raw), 'invalid-key', unusable(curve));
  return {
    kty: CURVES[curve].kty,
    crv: curve,
    x: base64url.encode(x),
    ...(y && { y: base64url.encode(y) }),
  };
}

export function jwkToRaw(jwk: Jwk): Uint8Array {
  const curve = curveOf(jwk);
  const { x = '', y = '' } = jwk;
  return orThrow(
    () => CURVES[curve].fromCoordinates(fromAnyBase64(x), fromAnyBase64(y)),
    'invalid-key',
    unusable(curve),
  );
}

function unusable(curve: CurveName): string {
  return `The key is not a usable ${curve} public key.`;
}

/** Only the members that make up the public key, in the order that RFC 7638 hashes them. */
export function bareJwk({ crv, e, kty, n, x, y }: Jwk): Jwk {
  if (kty === 'RSA') return { e, kty, n };
  return kty === 'EC' ? { crv, kty, x, y } : { crv, kty, x };
}

export function thumbprintOf(jwk: Jwk): string {
  return digestOf(JSON.stringify(bareJwk(jwk)));
}
