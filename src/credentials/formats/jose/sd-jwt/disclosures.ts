import { sha384, sha512 } from '@noble/hashes/sha2.js';
import { orThrow, TesseraError } from '../../../../base/errors.ts';
import { isObject, type JsonObject, MAX_NESTING } from '../../../../base/json.ts';
import { base64url, jsonFromBase64url, toUtf8 } from '../../../../crypto/encoding.ts';
import { sha256 } from '../../../../crypto/hash.ts';
import { invalidCredential } from '../../../core/checks.ts';
import type { Path } from '../../../core/claims.ts';

/** A disclosure as it came, and the place in the content that it fills. */
export interface Disclosure {
  encoded: string;
  path: Path;
}

const HASHES = new Map<string, (bytes: Uint8Array) => Uint8Array>([
  ['sha-256', sha256],
  ['sha-384', sha384],
  ['sha-512', sha512],
]);

export function hasherFor(name: unknown = 'sha-256'): (text: string) => string {
  const message = "The SD-JWT's hash algorithm is not supported.";
  const feature = orThrow(() => String(name), 'unsupported', message);
  const hash = HASHES.get(feature);
  if (hash) return (text) => base64url.encode(hash(toUtf8(text)));
  throw new TesseraError('unsupported', message, { feature });
}

/**
 * Puts disclosures in the place of their digests, with every refusal of RFC 9901, section 7.1.
 * Not by a library, because the consent screen needs to know which disclosure reveals what.
 */
export function applyDisclosures(
  { _sd_alg, ...payload }: JsonObject,
  encodedDisclosures: string[],
): { content: JsonObject; disclosures: Disclosure[] } {
  const hash = hasherFor(_sd_alg);
  const byDigest = new Map(encodedDisclosures.map((encoded) => [hash(encoded), encoded]));
  if (byDigest.size < encodedDisclosures.length) throw malformed('is given twice');

  const seenDigests = new Set<string>();
  const paths = new Map<string, Path>();

  /** Undefined for a decoy, and for what the holder has left out. */
  function open(
    digest: unknown,
    length: number,
  ): { encoded: string; parts: unknown[] } | undefined {
    if (typeof digest !== 'string' || seenDigests.has(digest)) {
      throw invalidCredential('A digest in the SD-JWT is not text, or appears twice.');
    }
    seenDigests.add(digest);
    const encoded = byDigest.get(digest);
    if (encoded === undefined) return undefined;

    const parts = jsonFromBase64url(encoded, 'invalid-credential', 'A disclosure');
    if (!Array.isArray(parts) || parts.length !== length) throw malformed('has the wrong shape');
    return { encoded, parts };
  }

  function expand(value: unknown, path: Path): unknown {
    if (path.length > MAX_NESTING) {
      const message = `The SD-JWT is nested more than ${MAX_NESTING} levels deep.`;
      throw new TesseraError('too-large', message, { limit: MAX_NESTING });
    }
    if (Array.isArray(value)) return expandArray(value, path);
    return isObject(value) ? expandObject(value, path) : value;
  }

  function expandArray(items: unknown[], path: Path): unknown[] {
    const result: unknown[] = [];
    for (const item of items) {
      const itemPath = [...path, result.length];
      if (!isObject(item) || !('...' in item) || Object.keys(item).length > 1) {
        result.push(expand(item, itemPath));
        continue;
      }
      const opened = open(item['...'], 2);
      if (!opened) continue;
      paths.set(opened.encoded, itemPath);
      result.push(expand(opened.parts[1], itemPath));
    }
    return result;
  }

  function expandObject({ _sd: digests = [], ...plain }: JsonObject, path: Path): JsonObject {
    if (!Array.isArray(digests)) throw invalidCredential('The SD-JWT\'s "_sd" is not a list.');

    const members = new Map(Object.entries(plain));
    for (const digest of digests) {
      const opened = open(digest, 3);
      if (!opened) continue;
      const [, name, value] = opened.parts;
      if (typeof name !== 'string' || ['_sd', '...'].includes(name) || members.has(name)) {
        throw malformed('has a name that is reserved or already taken');
      }
      paths.set(opened.encoded, [...path, name]);
      members.set(name, value);
    }
    return Object.fromEntries(
      [...members].map(([name, value]) => [name, expand(value, [...path, name])]),
    );
  }

  const content = expandObject(payload, []);
  const disclosures = encodedDisclosures.map((encoded) => {
    const path = paths.get(encoded);
    if (!path) throw malformed('is not one that the issuer signed');
    return { encoded, path };
  });
  return { content, disclosures };
}

function malformed(problem: string): TesseraError {
  return invalidCredential(`A disclosure ${problem}.`);
}
