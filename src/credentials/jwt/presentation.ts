import { asList } from '../../base/json.ts';
import { toSeconds } from '../../base/time.ts';
import { type Jwt, signJwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../checks.ts';
import { CONTEXT_V1, describePresentation } from '../data-model.ts';
import type { Credential, Presentation, PresentationRequest } from '../format.ts';
import { checkJwtSignature } from '../signer-keys.ts';
import { jwtValidity } from '../validity.ts';
import { checkAgreement } from './credential.ts';

export function readJwtPresentation(jwt: Jwt): Presentation {
  const { vp, iss } = jwt.payload;
  const { holder = iss, credentials } = describePresentation(vp);
  if (typeof holder !== 'string') throw invalidCredential('The presentation names no holder.');
  checkAgreement('iss', iss, 'holder', holder);
  return { ...signedByHolder(jwt, holder), kind: 'presentation', credentials };
}

/** What presentations and sign-in tokens have in common. */
export function signedByHolder(
  jwt: Jwt,
  holder: string,
): Omit<Presentation, 'kind' | 'credentials'> {
  // IOTA's library keeps the nonce in the header, and everyone else in the payload.
  const { nonce = jwt.header.nonce, aud } = jwt.payload;
  if (jwt.header.nonce !== undefined && jwt.header.nonce !== nonce) {
    throw invalidCredential('Its header and its payload have different nonces.');
  }

  return {
    payload: jwt.payload,
    holder,
    audiences: asList(aud).filter((audience) => typeof audience === 'string'),
    nonce: typeof nonce === 'string' ? nonce : undefined,
    ...jwtValidity(jwt.payload),
    checkSignature: (context) => checkJwtSignature(jwt, holder, 'holder', context),
  };
}

export function presentAsJwt(
  credential: Credential,
  { holder, audience, nonce, now, lifetime }: PresentationRequest,
): Promise<string> {
  return signJwt(
    holder,
    { kid: holder.kid, nonce },
    {
      iss: holder.did,
      aud: audience,
      nonce,
      nbf: toSeconds(now),
      iat: toSeconds(now),
      exp: toSeconds(now + lifetime),
      vp: {
        '@context': [CONTEXT_V1],
        type: ['VerifiablePresentation'],
        verifiableCredential: [credential.encoded],
      },
    },
  );
}
