import * as v from 'valibot';
import { hasCode, TesseraError } from '../base/errors.ts';
import { parseWith } from '../base/schema.ts';
import { jsonFromBytes, toUtf8 } from '../crypto/encoding.ts';
import { digestOf } from '../crypto/hash.ts';
import { canonicalJson } from '../crypto/jcs.ts';
import { passkeySlotSchema } from './passkey.ts';
import { wrappedKeySchema } from './password.ts';

export const HEADER_NAME = 'header';

const envelopeSchema = v.looseObject({
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  checksum: v.string(),
});

const headerSchema = v.object({
  version: v.number(),
  password: wrappedKeySchema,
  passkey: v.optional(passkeySlotSchema),
  /** Of a data key that has replaced another. */
  keyId: v.optional(v.string()),
});

/** All that is needed to get at the data key, but for the password or the passkey. */
export type Header = v.InferOutput<typeof headerSchema>;

/** Without a checksum, one changed bit would look like a wrong password for ever. */
export function withChecksum<Fields extends object>(fields: Fields): Fields & { checksum: string } {
  return { ...fields, checksum: digestOf(canonicalJson(fields)) };
}

export function hasRightChecksum({ checksum, ...fields }: { checksum: string }): boolean {
  try {
    return checksum === withChecksum(fields).checksum;
  } catch {
    // Damage can make JSON that has no canonical form.
    return false;
  }
}

export function encodeHeader(header: Header): Uint8Array {
  return toUtf8(JSON.stringify(withChecksum(header)));
}

/** Undefined for one that is absent or damaged. */
export function decodeHeader(
  bytes: Uint8Array | undefined,
  newestVersion: number,
): Header | undefined {
  if (!bytes) return undefined;
  try {
    const json = jsonFromBytes(bytes, 'damaged-vault', 'The header');
    const envelope = parseWith(envelopeSchema, json, 'damaged-vault', 'The header');
    if (!hasRightChecksum(envelope)) return undefined;
    if (envelope.version > newestVersion) throw newerFormatError('The wallet');
    return parseWith(headerSchema, json, 'damaged-vault', 'The header');
  } catch (error) {
    if (hasCode(error, 'damaged-vault', 'too-large')) return undefined;
    throw error;
  }
}

export function newerFormatError(what: string): TesseraError {
  const message = `${what} was saved by a newer Tessera. Update the extension to open it.`;
  return new TesseraError('newer-format', message);
}
