import { MINUTE, toSeconds } from '../../base/time.ts';
import { signJwt } from '../../crypto/jwt.ts';
import type { DidSigner } from '../core/format.ts';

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
