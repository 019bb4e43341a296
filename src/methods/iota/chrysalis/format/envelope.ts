import { TesseraError } from '../../../../base/errors.ts';
import type { JsonObject } from '../../../../base/json.ts';
import { concatBytes, toUtf8 } from '../../../../crypto/encoding.ts';
import { compress, inflate } from '../brotli/brotli.ts';
import { inCompactOrders } from './compact-order.ts';

interface Encoding {
  encode(json: Uint8Array): Promise<Uint8Array>;
  decode(body: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined>;
}

export interface Packed {
  data: Uint8Array;
  jsonBytes: number;
}

// Version 1 and "DID". The encoding byte follows, outside the part that it describes.
const MARKER = [0x01, 0x44, 0x49, 0x44];

/** By encoding byte. */
const ENCODINGS = new Map<number, Encoding>([
  [0, { encode: async (json) => json, decode: async (body) => body }],
  [1, { encode: compress, decode: inflate }],
]);

/** Anyone can write to an index, and 32 KB of Brotli can hold gigabytes. */
const MAX_JSON_BYTES = 1024 * 1024;

/** In whichever encoding and order is shortest. The official library's own is among them. */
export async function pack(message: JsonObject): Promise<Packed> {
  const json = toUtf8(JSON.stringify(message));
  if (json.length > MAX_JSON_BYTES) {
    throw new TesseraError('too-large', 'The document is larger than 1 MB before compression.', {
      limit: 1,
    });
  }
  const texts = [json, ...inCompactOrders(message).map((it) => toUtf8(JSON.stringify(it)))];
  const forms = await Promise.all(
    [...ENCODINGS].flatMap(([code, encoding]) =>
      texts.map(async (text) =>
        concatBytes(Uint8Array.of(...MARKER, code), await encoding.encode(text)),
      ),
    ),
  );
  const data = forms.reduce((best, form) => (form.length < best.length ? form : best));
  return { data, jsonBytes: json.length };
}

/** The JSON bytes in a message, or undefined when it is something else. */
export async function unpack(data: Uint8Array): Promise<Uint8Array | undefined> {
  if (!MARKER.every((byte, index) => data[index] === byte)) return undefined;
  const encoding = ENCODINGS.get(data[MARKER.length] ?? -1);
  return encoding?.decode(data.subarray(MARKER.length + 1), MAX_JSON_BYTES);
}
