import { MINUTE, toSeconds } from '../../base/time.ts';
import { type Jwt, signJwt } from '../../crypto/jwt.ts';
import { partyNamedBy } from '../../did/did.ts';
import type { DidSigner, Presentation } from '../core/format.ts';
import { signedByHolder } from '../formats/jose/jwt/presentation.ts';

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
  const holder = partyNamedBy(String(jwt.payload.iss));
  return { ...signedByHolder(jwt, holder), kind: 'sign-in', credentials: [] };
}
