import { randomBytes } from 'node:crypto';
import type { CurveName } from '../../src/crypto/curves.ts';
import { signJwt } from '../../src/crypto/jwt.ts';
import { signerOf } from '../../src/crypto/private-key.ts';
import { deriveKey } from '../../src/keys/derivation.ts';
import { didKeyOf } from '../../src/did/single-key.ts';

/** A signer with a new did:key. */
export function newIssuer(curve: CurveName = 'Ed25519') {
  const key = deriveKey(randomBytes(64), "m/0'", curve);
  const signer = signerOf(key);
  const did = didKeyOf(signer.publicJwk);
  return { ...signer, key, did, kid: `${did}#${did.slice('did:key:'.length)}` };
}

/** A data model 1.1 JWT. `vc` and `header` are merged in, and all else is a registered claim. */
export function issueJwt(issuer, { vc = {}, header = {}, ...claims } = {}) {
  return signJwt(
    issuer,
    { kid: issuer.kid, ...header },
    {
      iss: issuer.did,
      nbf: 900_000_000,
      vc: {
        '@context': ['https://www.w3.org/2018/credentials/v1'],
        type: ['VerifiableCredential', 'MembershipCredential'],
        credentialSubject: { level: 'gold' },
        ...vc,
      },
      ...claims,
    },
  );
}
