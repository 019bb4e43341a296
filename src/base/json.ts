import * as v from 'valibot';
import { type ErrorCode, orThrow, TesseraError } from './errors.ts';

export type JsonObject = Record<string, unknown>;

export const MAX_NESTING = 64;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const jsonObjectSchema = v.custom<JsonObject>(isObject, 'Expected an object');

/** Many formats allow one value where a list is meant. */
export function asList<T>(value: T | T[] | undefined | null): T[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/**
 * `{ ...base, ...members }` for hot paths. When a literal opens with a spread, V8 takes about a
 * microsecond for each member that it then adds. Naming the prototype first avoids that.
 */
export function extended<Base extends object, Members extends object>(
  base: Base,
  members: Members,
): Omit<Base, keyof Members> & Members {
  return { __proto__: Object.prototype, ...base, ...members };
}

/** Refuses data so deep that the recursive code behind this point could overflow the stack. */
export function checkNesting(value: unknown, what: string, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_NESTING) {
    throw new TesseraError('too-large', `${what} is nested more than ${MAX_NESTING} levels deep.`, {
      limit: MAX_NESTING,
    });
  }
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof child === 'object') checkNesting(child, what, depth + 1);
  }
}

export function parseJson(text: string, code: ErrorCode, what: string): unknown {
  const value = orThrow<unknown>(() => JSON.parse(text), code, `${what} is not valid JSON.`);
  checkNesting(value, what);
  return value;
}

/** Text copied from a chat or a README comes with its Markdown code fence. */
export function withoutFence(text: string): string {
  const trimmed = text.trim();
  const opening = /^```\w*\r?\n/.exec(trimmed);
  return opening && trimmed.endsWith('```') ? trimmed.slice(opening[0].length, -3).trim() : trimmed;
}

/** Equality of JSON values, whatever the order of their keys. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  }
  if (isObject(a) && isObject(b)) {
    return Object.keys({ ...a, ...b }).every((key) => sameJson(a[key], b[key]));
  }
  return a === b;
}
