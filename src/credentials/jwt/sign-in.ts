import { MINUTE, toSeconds } from '../../base/time.ts';
import { type Jwt, signJwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../checks.ts';
import type { DidSigner, Presentation } from '../format.ts';
import { signedByHolder } from './presentation.ts';

const LIFETIME = 5 * MINUTE;

export function createSignInToken(
  signer: DidSigner,
  { audience, nonce, now }: { audience: string; nonce: string; now: number },
): Promise<string> {
  return signJwt(
    signer,
    { kid: signer.kid },
    {
      iss: signer.did,
      sub: signer.did,
      aud: audience,
      nonce,
      iat: toSeconds(now),
      exp: toSeconds(now + LIFETIME),
    },
  );
}

export function readSignInToken(jwt: Jwt): Presentation {
  const { iss, sub, aud, exp } = jwt.payload;
  if (typeof iss !== 'string' || iss !== sub || aud === undefined || typeof exp !== 'number') {
    throw invalidCredential('This token is not a credential, a presentation or a sign-in.');
  }
  return { ...signedByHolder(jwt, iss), kind: 'sign-in', credentials: [] };
}
