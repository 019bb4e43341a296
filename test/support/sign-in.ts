import { signJwt } from '../../src/crypto/jwt.ts';
import { newIssuer } from './issuer.ts';

/** A new did:key's sign-in token, with the challenge that it answers. */
export async function newSignIn(audience = 'https://your.site', nonce = 'n-1') {
  const visitor = newIssuer();
  const iat = Math.floor(Date.now() / 1000);
  const claims = { iss: visitor.did, sub: visitor.did, aud: audience, nonce, iat, exp: iat + 300 };
  return { token: await signJwt(visitor, { kid: visitor.kid }, claims), audience, nonce };
}
