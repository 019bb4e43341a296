import { hasCode, TesseraError } from '../../base/errors.ts';
import { asList, isObject, MAX_NESTING, parseJson, withoutFence } from '../../base/json.ts';
import { jsonFromBase64url } from '../../crypto/encoding.ts';
import { invalidCredential } from '../core/checks.ts';
import type { FormatRegistry } from '../core/registry.ts';

/** The members under which issuers, verifiers and wallets wrap what they hand over. */
const WRAPPERS = ['credential', 'credentials', 'verifiableCredential', 'jwt', 'token'];

/** The lookbehind keeps a long run of quotes from being scanned once for each quote. */
const QUOTES = /^["'`“”‘’]+|(?<!["'`“”‘’])["'`“”‘’]+[,;]?$/g;

/** Blanks, and the invisible characters that mail and chat programs put into long words. */
const GAPS = /[\s\u00ad\u200b\u2060]+/;

/**
 * Finds the credentials in text as people paste and save it: tokens, perhaps quoted or wrapped
 * over lines; a JSON document; a JSON array of either; or an issuer's whole reply.
 */
export function itemsIn(text: string, formats: FormatRegistry): unknown[] {
  return itemsAt(text, formats, 0);
}

function itemsAt(text: string, formats: FormatRegistry, depth: number): unknown[] {
  const trimmed = withoutFence(text);
  if (!/^[[{]/.test(trimmed)) return tokensIn(trimmed, formats);
  return unwrap(parseJson(trimmed, 'invalid-credential', 'The text'), formats, depth);
}

export function soleItemIn(text: string, formats: FormatRegistry): unknown {
  const items = itemsIn(text, formats);
  if (items.length === 1) return items[0];
  throw invalidCredential(
    items.length === 0
      ? 'The text is empty.'
      : `The text holds ${items.length} items. Give one at a time.`,
  );
}

function unwrap(value: unknown, formats: FormatRegistry, depth: number): unknown[] {
  // A string can hold more JSON, so the limit on each text alone does not bound the recursion.
  if (depth > MAX_NESTING) {
    const message = `The text is nested more than ${MAX_NESTING} levels deep.`;
    throw new TesseraError('too-large', message, { limit: MAX_NESTING });
  }
  const inner = (item: unknown): unknown[] => unwrap(item, formats, depth + 1);

  if (typeof value === 'string') return itemsAt(value, formats, depth);
  if (Array.isArray(value)) return value.flatMap(inner);
  if (!isObject(value) || '@context' in value) return [value];

  if (isObject(value.vp_token)) return Object.values(value.vp_token).flatMap(inner);
  const wrapper = [...WRAPPERS, 'vp_token'].find((name) => name in value);
  return wrapper ? asList(value[wrapper]).flatMap(inner) : [value];
}

function tokensIn(text: string, formats: FormatRegistry): string[] {
  const pieces = text
    .split(GAPS)
    .map((piece) => piece.replace(QUOTES, ''))
    .filter(Boolean);

  const tokens: string[][] = [];
  let dots = 0;
  for (const [index, piece] of pieces.entries()) {
    const current = tokens.at(-1);
    const mayEnd = dots >= 2 && !current?.at(-1)?.endsWith('.');
    if (current && !(mayEnd && beginsToken(pieces, index, formats))) {
      current.push(piece);
    } else {
      tokens.push([piece]);
      dots = 0;
    }
    dots += piece.split('.').length - 1;
  }
  return tokens.map((token) => token.join(''));
}

/** Enough lines for a header with a certificate chain. */
const MAX_HEADER_LINES = 400;

/** Whether a new token's header starts here. */
function beginsToken(pieces: string[], index: number, formats: FormatRegistry): boolean {
  if (!pieces[index]?.startsWith('ey')) return false;
  const lines = pieces.slice(index, index + MAX_HEADER_LINES);
  const last = lines.findIndex((line) => line.includes('.'));
  const [header = ''] = lines
    .slice(0, last + 1 || undefined)
    .join('')
    .split('.', 1);
  try {
    const json = jsonFromBase64url(header, 'invalid-credential', 'The header');
    if (!isObject(json) || !('alg' in json)) return false;
    return !formats.all.some((format) => format.continuesToken?.(json));
  } catch (error) {
    if (hasCode(error, 'invalid-credential', 'too-large')) return false;
    throw error;
  }
}
