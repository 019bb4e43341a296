import { orThrow, TesseraError } from '../../../../base/errors.ts';
import { type JsonObject, parseJson } from '../../../../base/json.ts';
import { fromUtf8 } from '../../../../crypto/encoding.ts';
import type { Entry } from './layout.ts';
import { asObject } from './values.ts';

const MAY_HAVE_LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** Undefined for whatever is not such a message, since anyone can write anything to an index. */
export function readEntry(
  json: Uint8Array,
  read: (message: JsonObject) => Entry,
): Entry | undefined {
  try {
    const text = orThrow(
      () => fromUtf8(json),
      'invalid-document',
      'The message is not UTF-8 text.',
    );
    const entry = read(asObject(parseJson(text, 'invalid-document', 'The message')));
    if (!MAY_HAVE_LONG_INTEGER.test(text)) return entry;
    return { ...entry, signed: read(asObject(withExactIntegers(text))).signed };
  } catch (error) {
    if (error instanceof TesseraError) return undefined;
    throw error;
  }
}

/** A signature covers every digit of a 64-bit integer, and `JSON.parse` rounds beyond 53 bits. */
function withExactIntegers(json: string): unknown {
  const marker = crypto.randomUUID();
  const marked = json.replace(STRING_OR_NUMBER, (token) =>
    isLongInteger(token) ? `"${marker}${token}"` : token,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(marker)
      ? BigInt(value.slice(marker.length))
      : value,
  );
}

function isLongInteger(token: string): boolean {
  return /^-?\d{16,20}$/.test(token) && BigInt(token) >= -(2n ** 63n) && BigInt(token) < 2n ** 64n;
}
