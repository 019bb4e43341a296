import { asList, isObject } from '../../base/json.ts';
import { digestOf } from '../../crypto/hash.ts';
import { didIn } from '../../did/did.ts';
import { didJwkOf } from '../../did/single-key.ts';
import { invalidCredential } from '../checks.ts';
import { leavesOf } from '../claims.ts';
import type { Credential } from '../format.ts';
import { checkJwtSignature } from '../signer-keys.ts';
import { jwtValidity } from '../validity.ts';
import { claimsSeenWith, disclosuresFor } from './selective.ts';
import { ALWAYS_DISCLOSED, type SdJwt } from './token.ts';

const BOOKKEEPING = [...ALWAYS_DISCLOSED, 'iat', 'jti'];

export function holderOf({ confirmation }: SdJwt): string | undefined {
  return typeof confirmation === 'object' ? didJwkOf(confirmation) : didIn(confirmation);
}

export function readSdJwtCredential(encoded: string, token: SdJwt): Credential {
  const { jwt, content, disclosures, confirmation } = token;
  const { vct, sub, status } = content;
  if (/^(dc|vc)\+sd-jwt$/.test(jwt.header.typ ?? '') && typeof vct !== 'string') {
    throw invalidCredential('It has no type ("vct").');
  }

  // What the holder could leave out is always listed, so that it is never sent unseen.
  const isBookkeeping = (name: string): boolean =>
    name in jwt.payload &&
    (BOOKKEEPING.includes(name) || (name === 'sub' && didIn(String(sub)) !== undefined));
  const claims = leavesOf(content).filter(({ path }) => !isBookkeeping(String(path[0])));
  const issuer = issuerOf(token);

  return {
    kind: 'credential',
    encoded,
    payload: content,
    content,
    claims,
    status: asList(status).filter(isObject),
    summary: {
      format: 'dc+sd-jwt',
      types: typeof vct === 'string' ? [vct] : [],
      issuer,
      keyId: jwt.header.kid,
      subject: typeof sub === 'string' ? sub : undefined,
      holder: holderOf(token),
      holderKeyId: typeof confirmation === 'string' ? confirmation : undefined,
      ...jwtValidity(content),
    },
    revealedBy: (paths) => claimsSeenWith(claims, disclosures, disclosuresFor(disclosures, paths)),
    checkSignature: (context) => checkJwtSignature(jwt, issuer, 'issuer', context),
  };
}

function issuerOf({ content, jwt }: SdJwt): string {
  if (typeof content.iss === 'string') return content.iss;
  const [certificate] = asList(jwt.header.x5c);
  if (typeof certificate === 'string') return `x509:${digestOf(certificate)}`;
  throw invalidCredential('It names no issuer.');
}
