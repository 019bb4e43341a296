import { orThrow, TesseraError } from '../base/errors.ts';
import { parseWith } from '../base/schema.ts';
import { CURVE_NAMES, CURVES } from './curves.ts';
import { base58, jsonFromBytes } from './encoding.ts';
import { curveOf, type Jwk, jwkFromRaw, jwkToRaw, publicJwkSchema } from './jwk.ts';
import { RecentKeys } from './recent-keys.ts';

const JWK_JCS_PUB = [0xd1, 0xd6, 0x03];

/** Checking that a raw key is a usable point costs more than verifying a signature with it. */
const checkedRawKeys = new RecentKeys<Jwk>();

export function toMultibase(bytes: Uint8Array): string {
  return `z${base58.encode(bytes)}`;
}

export function fromMultibase(text: string): Uint8Array {
  const problem = 'A multibase key must be base58 text that begins with "z".';
  if (!text.startsWith('z')) throw new TesseraError('invalid-key', problem);
  return orThrow(() => base58.decode(text.slice(1)), 'invalid-key', problem);
}

export function jwkToMultikey(jwk: Jwk): string {
  return toMultibase(Uint8Array.of(...CURVES[curveOf(jwk)].multicodec, ...jwkToRaw(jwk)));
}

/** Whether it holds a whole JWK (`jwk_jcs-pub`, as EBSI uses) in place of a raw key. */
export function isJwkMultikey(multikey: string): boolean {
  return !checkedRawKeys.get(multikey) && hasCodec(fromMultibase(multikey), JWK_JCS_PUB);
}

export function jwkFromMultikey(multikey: string): Jwk {
  const known = checkedRawKeys.get(multikey);
  if (known) return { ...known };

  const bytes = fromMultibase(multikey);
  if (hasCodec(bytes, JWK_JCS_PUB)) {
    const jwk = jsonFromBytes(bytes.subarray(JWK_JCS_PUB.length), 'invalid-key', 'The key');
    return parseWith(publicJwkSchema, jwk, 'invalid-key', 'The key');
  }

  const curve = CURVE_NAMES.find((name) => hasCodec(bytes, CURVES[name].multicodec));
  if (!curve) throw new TesseraError('unsupported', 'This type of key is not supported.');
  return { ...checkedRawKeys.keep(multikey, jwkFromRaw(curve, bytes.subarray(2))) };
}

function hasCodec(bytes: Uint8Array, codec: readonly number[]): boolean {
  return codec.every((byte, index) => bytes[index] === byte);
}
