import { calculateJwkThumbprint, EmbeddedJWK, jwtVerify } from 'jose';
import { type Call, demand, digest, random } from './http.ts';

/** RFC 9449 4.3. Each checker has its own nonce, and returns the thumbprint of the proof's key. */
export function createDpopChecker() {
  const nonce = random();
  const seen = new Set();

  return async ({ url, headers }: Call, accessToken?: string) => {
    const rules = { typ: 'dpop+jwt', algorithms: ['ES256'], maxTokenAge: 300, clockTolerance: 60 };
    const proof = await jwtVerify(String(headers.dpop), EmbeddedJWK, rules).catch(() => undefined);
    demand(proof, 'invalid_dpop_proof');
    const { htm, htu, jti, ath } = proof.payload;
    demand(htm === 'POST' && htu === url && jti && !seen.has(jti), 'invalid_dpop_proof');
    demand(ath === (accessToken && digest(accessToken)), 'invalid_dpop_proof');
    seen.add(jti);

    const challenge = accessToken && { 'www-authenticate': 'DPoP error="use_dpop_nonce"' };
    demand(proof.payload.nonce === nonce, 'use_dpop_nonce', {
      status: accessToken ? 401 : 400,
      headers: { 'dpop-nonce': nonce, ...challenge },
    });
    return calculateJwkThumbprint(proof.protectedHeader.jwk);
  };
}
