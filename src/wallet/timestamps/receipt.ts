import * as v from 'valibot';
import { shorten } from '../../base/display/text.ts';
import { isObject, jsonObjectSchema, parseJson, withoutFence } from '../../base/json.ts';
import { hexText, parseWith, textSchema } from '../../base/schema.ts';
import { concatBytes, hex, toUtf8 } from '../../crypto/encoding.ts';
import { sha256 } from '../../crypto/hash.ts';
import { canonicalJson } from '../../crypto/jcs.ts';

const RECEIPT_TYPE = 'TesseraTimestamp';
export const SALT_BYTES = 32;

/** A credential as it was issued, or a DID document. */
export const contentSchema = v.union([v.string(), jsonObjectSchema]);

/** What was timestamped, by the name that the person knows it by. */
export const subjectSchema = v.object({
  kind: v.picklist(['credential', 'document']),
  name: textSchema(1024),
  versionId: v.optional(textSchema(256)),
});

/** Release 0.1.0 stored the words themselves. */
export type Stamped = { subject: v.InferOutput<typeof subjectSchema> } | { title: string };

export function stampedInWords(stamped: Stamped): string {
  if ('title' in stamped) return stamped.title;
  const { kind, name, versionId } = stamped.subject;
  if (kind === 'credential') return `“${name}”`;
  return `${versionId ? `version ${shorten(versionId)}` : 'the document'} of “${name}”`;
}

const receiptSchema = v.object({
  type: v.literal(RECEIPT_TYPE),
  version: v.literal(1, 'Expected 1. A newer Tessera may have made it'),
  /** As in `networkIdOf`. */
  network: textSchema(64),
  blockId: hexText(/^0x[\da-f]{64}([\da-f]{8})?$/, 'a block id'),
  salt: hexText(/^[\da-f]{64}$/, '64 hex digits'),
  content: contentSchema,
});

export type Receipt = v.InferOutput<typeof receiptSchema>;

export function newReceipt(facts: Omit<Receipt, 'type' | 'version'>): Receipt {
  return { type: RECEIPT_TYPE, version: 1, ...facts };
}

/** The salt keeps anyone who can guess the content from finding it on the ledger. */
export function hashOf({ salt, content }: Pick<Receipt, 'salt' | 'content'>): Uint8Array {
  // Text is hashed as JSON too, so that a string cannot pass for the object that it spells.
  return sha256(concatBytes(hex.decode(salt), toUtf8(canonicalJson(content))));
}

/** Undefined for text that does not claim to be a receipt. */
export function receiptIn(text: string): Receipt | undefined {
  const json = withoutFence(text);
  if (!json.startsWith('{') || !json.includes(RECEIPT_TYPE)) return undefined;

  const parsed = parseJson(json, 'invalid-input', 'The receipt');
  if (!isObject(parsed) || parsed.type !== RECEIPT_TYPE) return undefined;
  return parseWith(receiptSchema, parsed, 'invalid-input', 'The receipt');
}
