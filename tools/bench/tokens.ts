import { generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { HOUR, toSeconds } from '../../src/base/time.ts';
import { CONTEXT_V1 } from '../../src/credentials/core/data-model.ts';
import type { DidSigner } from '../../src/credentials/core/format.ts';
import { issueJwtV1 } from '../../src/credentials/formats/jose/jwt/issue.ts';
import { jsonToBase64url } from '../../src/crypto/encoding.ts';
import type { Jwk } from '../../src/crypto/jwk.ts';
import { parseJwt, signJwt } from '../../src/crypto/jwt.ts';
import { methodSpecificIdOf } from '../../src/did/did.ts';
import { didKeyOf } from '../../src/did/single-key.ts';

export const CHALLENGE = { audience: 'https://shop.example/', nonce: 'n-0S6_WzA2Mj' };

/** An Ed25519 did:key. Node signs for it, because a run needs thousands of tokens. */
export function newParty(): DidSigner {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const publicJwk = publicKey.export({ format: 'jwk' }) as Jwk;
  const did = didKeyOf(publicJwk);
  const kid = `${did}#${methodSpecificIdOf(did)}`;
  return { did, kid, publicJwk, sign: async (message) => sign(null, message, privateKey) };
}

export function newCredential(issuer: DidSigner, holder: DidSigner): Promise<string> {
  const now = Date.now();
  return issueJwtV1({
    issuer,
    id: `urn:uuid:${randomUUID()}`,
    type: 'UniversityDegreeCredential',
    subject: holder.did,
    claims: {
      name: 'Alice Example',
      degree: { type: 'BachelorDegree', name: 'Bachelor of Science and Arts' },
      gpa: '4.0',
    },
    selective: [],
    now,
    validUntil: now + HOUR,
  });
}

export function newPresentation(holder: DidSigner, credentials: string[]): Promise<string> {
  const { audience: aud, nonce } = CHALLENGE;
  const now = Date.now();
  const vp = {
    '@context': [CONTEXT_V1],
    type: ['VerifiablePresentation'],
    verifiableCredential: credentials,
  };
  const times = { nbf: toSeconds(now), exp: toSeconds(now + HOUR) };
  return signJwt(holder, { kid: holder.kid, nonce }, { iss: holder.did, aud, nonce, ...times, vp });
}

/** With a claim that no verifier minds, so that only the signature can give it away. */
export function tampered(token: string): string {
  const [header, , signature] = token.split('.');
  const { payload } = parseJwt(token);
  const altered = { ...payload, added: true };
  return [header, jsonToBase64url(altered), signature].join('.');
}
