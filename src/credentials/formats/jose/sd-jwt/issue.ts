import { randomBytes } from '@noble/hashes/utils.js';
import { TesseraError } from '../../../../base/errors.ts';
import { isObject, type JsonObject } from '../../../../base/json.ts';
import { toSeconds } from '../../../../base/time.ts';
import { base64url, jsonToBase64url } from '../../../../crypto/encoding.ts';
import { signJwt } from '../../../../crypto/jwt.ts';
import type { Path } from '../../../core/claims.ts';
import type { IssueRequest } from '../../../core/format.ts';
import { hasherFor } from './disclosures.ts';
import { ALWAYS_DISCLOSED, FORMAT_ID, joinSdJwt } from './token.ts';

const RESERVED = [...ALWAYS_DISCLOSED, 'sub', 'iat', 'jti', '_sd_alg'];

export async function issueSdJwt(request: IssueRequest): Promise<string> {
  const { issuer, type, subject, confirmation, claims, now, validUntil, status } = request;
  const reserved = RESERVED.find((name) => name in claims);
  if (reserved) throw reservedName(reserved);

  const { concealed, disclosures } = conceal(claims, request.selective);
  const token = await signJwt(
    issuer,
    { typ: FORMAT_ID, kid: issuer.kid },
    {
      iss: issuer.did,
      vct: type,
      iat: toSeconds(now),
      exp: validUntil === undefined ? undefined : toSeconds(validUntil),
      sub: subject,
      cnf: confirmation,
      status,
      ...concealed,
      _sd_alg: 'sha-256',
    },
  );
  return joinSdJwt(token, disclosures);
}

/** Replaces the values at the given paths with digests, innermost first. */
function conceal(
  claims: JsonObject,
  selective: Path[],
): { concealed: JsonObject; disclosures: { encoded: string }[] } {
  const chosen = new Set(selective.map((path) => JSON.stringify(path)));
  const isSelective = (path: Path): boolean => chosen.has(JSON.stringify(path));
  const disclosures: { encoded: string }[] = [];

  function digestFor(...parts: unknown[]): string {
    const encoded = jsonToBase64url([base64url.encode(randomBytes(16)), ...parts]);
    disclosures.push({ encoded });
    return hasherFor()(encoded);
  }

  function inValue(value: unknown, path: Path): unknown {
    if (isObject(value)) return inObject(value, path);
    if (!Array.isArray(value)) return value;
    return value.map((item, index) => {
      const inner = inValue(item, [...path, index]);
      return isSelective([...path, index]) ? { '...': digestFor(inner) } : inner;
    });
  }

  function inObject(object: JsonObject, path: Path): JsonObject {
    const plain: [string, unknown][] = [];
    const digests: string[] = [];
    for (const [name, value] of Object.entries(object)) {
      if (name === '_sd' || name === '...') throw reservedName(name);
      const inner = inValue(value, [...path, name]);
      if (isSelective([...path, name])) digests.push(digestFor(name, inner));
      else plain.push([name, inner]);
    }
    // Sorted, so that their order does not tell which claim each stands for.
    return { ...Object.fromEntries(plain), ...(digests.length > 0 && { _sd: digests.sort() }) };
  }

  return { concealed: inObject(claims, []), disclosures };
}

function reservedName(name: string): TesseraError {
  return new TesseraError('invalid-input', `A claim cannot be named "${name}" in this format.`, {
    path: `claims.${name}`,
  });
}
