import { hasCode, TesseraError } from '../base/errors.ts';
import { parseWith } from '../base/schema.ts';
import { jsonFromBase64url, jsonToBase64url } from '../crypto/encoding.ts';
import { bareJwk, type Jwk, publicJwkSchema } from '../crypto/jwk.ts';
import { jwkToMultikey } from '../crypto/multikey.ts';
import { type Did, methodNameOf, methodSpecificIdOf } from './did.ts';
import { type Relationship, RELATIONSHIPS, type VerificationMethod } from './document.ts';
import type { Resolved, VersionQuery } from './method.ts';

// These two are not with their methods, because the holder of a bare key is named this way.

export function didKeyOf(publicJwk: Jwk): Did {
  return `did:key:${jwkToMultikey(publicJwk)}` as Did;
}

export function didJwkOf(publicJwk: Jwk): Did {
  return `did:jwk:${jsonToBase64url(bareJwk(publicJwk))}` as Did;
}

/** The key that a did:jwk spells out. Throws `invalid-did`. */
export function keyInDidJwk(did: Did): Jwk {
  return keyInDid(() => {
    const json = jsonFromBase64url(methodSpecificIdOf(did), 'invalid-key', 'The key');
    return parseWith(publicJwkSchema, json, 'invalid-key', 'The key');
  });
}

/** Whether the DID is a key, and so has that one key for ever. */
export function isKeyDid(did: string): boolean {
  return /^did:(key|jwk):/.test(did);
}

/** The id of the one key of a did:key or a did:jwk. */
export function soleKeyIdOf(did: Did): string {
  return `${did}#${methodNameOf(did) === 'jwk' ? '0' : methodSpecificIdOf(did)}`;
}

/** Reads the key out of a DID that is one. A bad key makes a bad DID. */
export function keyInDid(read: () => Jwk): Jwk {
  try {
    return read();
  } catch (cause) {
    if (!hasCode(cause, 'invalid-key')) throw cause;
    throw new TesseraError('invalid-did', `The DID holds no valid key. ${cause.message}`);
  }
}

/** The one, unchanging document of a DID that is a key. */
export function singleKeyDocument(
  did: Did,
  key: { jwk: Jwk; method: VerificationMethod; context: string },
  version: VersionQuery = {},
): Resolved {
  if (version.versionId !== undefined) {
    throw new TesseraError('not-found', `did:${methodNameOf(did)} has no versions.`, { did });
  }
  const uses = usesOf(key.jwk).map((use): [string, string[]] => [use, [key.method.id]]);
  return {
    document: {
      '@context': ['https://www.w3.org/ns/did/v1', key.context],
      id: did,
      verificationMethod: [key.method],
      ...Object.fromEntries(uses),
    },
    metadata: {},
    position: {},
  };
}

function usesOf({ crv, use }: Jwk): Relationship[] {
  if (crv === 'X25519' || use === 'enc') return ['keyAgreement'];
  const signsOnly = crv === 'Ed25519' || use === 'sig';
  return RELATIONSHIPS.filter((relationship) => !signsOnly || relationship !== 'keyAgreement');
}
