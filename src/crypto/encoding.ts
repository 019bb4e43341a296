import { base64nopad, base64urlnopad } from '@scure/base';
import { type ErrorCode, orThrow } from '../base/errors.ts';
import { parseJson } from '../base/json.ts';

export { concatBytes } from '@noble/hashes/utils.js';
export { base58, base64, hex } from '@scure/base';

/** Bytes that WebCrypto accepts: not backed by shared memory. */
export type Bytes = Uint8Array<ArrayBuffer>;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true });

export function toUtf8(text: string): Bytes {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** Absent in a browser. In Node it decodes a token about five times as fast as JavaScript does. */
const NodeBuffer = (globalThis as Partial<typeof globalThis>).Buffer;

/** Without padding. Bytes have one spelling, and `decode` throws for any other. */
export const base64url = {
  encode: (bytes: Uint8Array): string => base64urlnopad.encode(bytes),

  decode(text: string): Uint8Array {
    const bytes = NodeBuffer?.from(text, 'base64url');
    // Node skips what it cannot read, so its result counts only if it encodes back to the text.
    if (bytes?.toString('base64url') !== text) return base64urlnopad.decode(text);
    // A copy, because small buffers share their memory.
    return new Uint8Array(bytes);
  },
};

/** For fields that implementations write in either base64 alphabet, padded or not. */
export function fromAnyBase64(text: string): Uint8Array {
  const unpadded = text.replace(/={1,2}$/, '');
  return (/[+/]/.test(unpadded) ? base64nopad : base64url).decode(unpadded);
}

export function jsonToBase64url(value: unknown): string {
  return base64url.encode(toUtf8(JSON.stringify(value)));
}

export function jsonFromBytes(bytes: Uint8Array, code: ErrorCode, what: string): unknown {
  const text = orThrow(() => fromUtf8(bytes), code, `${what} is not UTF-8 text.`);
  return parseJson(text, code, what);
}

export function jsonFromBase64url(text: string, code: ErrorCode, what: string): unknown {
  const bytes = orThrow(() => base64url.decode(text), code, `${what} is not base64url.`);
  return jsonFromBytes(bytes, code, what);
}
