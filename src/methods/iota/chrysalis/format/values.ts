import { TesseraError } from '../../../../base/errors.ts';
import { parseUrl } from '../../../../base/http.ts';
import { isObject, type JsonObject } from '../../../../base/json.ts';
import { parseTimestamp, toTimestamp } from '../../../../base/time.ts';
import { type Did, PLACEHOLDER_DID } from '../../../../did/did.ts';
import { formatTangleDid, matchTangleDid } from '../tangle-did.ts';

// The library verifies what it has parsed and written out again, and not the JSON it received.
// Each function here gives a value as the library would write it, or throws where it would fail.

export type Normalizer<T = unknown> = (value: unknown) => T;

export function formatError(message: string): TesseraError {
  return new TesseraError('invalid-update', message);
}

export function asObject(value: unknown): JsonObject {
  if (isObject(value)) return value;
  throw formatError('The Tangle format needs an object where the document has something else.');
}

export function asArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw formatError('The Tangle format needs a list where the document has something else.');
}

export function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  throw formatError(
    'The Tangle format needs one piece of text where the document has something else.',
  );
}

export function withoutRepeats<T extends string | { id: string }>(entries: T[]): T[] {
  const ids = new Set(entries.map((entry) => (typeof entry === 'string' ? entry : entry.id)));
  if (ids.size === entries.length) return entries;
  throw formatError('A list in a Tangle document cannot hold the same entry twice.');
}

/** The members that the table knows, in its order. To the library, null is the same as absent. */
export function knownMembers(object: JsonObject, table: Record<string, Normalizer>): JsonObject {
  const result: JsonObject = {};
  for (const name in table) {
    const value = object[name] ?? undefined;
    const normal = value === undefined ? undefined : table[name]?.(value);
    if (normal !== undefined) result[name] = normal;
  }
  return result;
}

/** The known members, and then the custom ones, sorted. */
export function allMembers(object: JsonObject, table: Record<string, Normalizer>): JsonObject {
  const known = knownMembers(object, table);
  const custom = Object.keys(object).filter(
    (name) => !Object.hasOwn(table, name) && object[name] !== undefined,
  );
  if (custom.length === 0) return known;
  return { ...known, ...Object.fromEntries(custom.sort().map((name) => [name, object[name]])) };
}

export function withMembers(object: JsonObject, ...names: string[]): JsonObject {
  const missing = names.find((name) => object[name] === undefined);
  if (missing) throw formatError(`The Tangle format needs "${missing}", which is missing.`);
  return object;
}

export function normalDid(value: unknown): Did {
  const text = asText(value);
  const parsed = matchTangleDid(text);
  if (parsed) return formatTangleDid(parsed);
  if (text === PLACEHOLDER_DID) return PLACEHOLDER_DID;
  throw formatError(`A Tangle document can name only Tangle DIDs, and "${text}" is not one.`);
}

export function normalDidUrl(value: unknown): string {
  const text = asText(value);
  const end = text.search(/[/?#]|$/);
  if (end === 0) throw formatError(`A Tangle document needs the DID in front of "${text}".`);
  return normalDid(text.slice(0, end)) + text.slice(end);
}

export function normalUrl(value: unknown): string {
  const text = asText(value);
  const url = parseUrl(text);
  if (!url) throw formatError(`"${text}" is not a full address.`);
  return url.href;
}

export function normalTimestamp(value: unknown): string {
  const time = parseTimestamp(asText(value));
  if (time === undefined) throw formatError('A time must be like 2026-01-31T12:00:00Z.');
  return toTimestamp(time);
}

/** Undefined for the id of all zeros, which stands for no message. */
export function normalMessageId(value: unknown): string | undefined {
  const id = asText(value).toLowerCase();
  if (!/^[\da-f]{64}$/.test(id)) throw formatError('A message id is 64 hex digits.');
  return /^0+$/.test(id) ? undefined : id;
}
