/** The contenders of the `verifying` group. Each one throws unless the token is valid. */
import assert from 'node:assert/strict';
import { verifyCredential } from 'did-jwt-vc';
import type { DIDDocument } from 'did-resolver';
import type { Challenge } from '../../src/credentials/verification/challenge.ts';
import { reasonsFor } from '../../src/credentials/core/checks.ts';
import type { DidSigner } from '../../src/credentials/core/format.ts';
import { createResolver, verify } from '../../src/index.ts';
import { iota } from '../../test/oracles/iota-identity.ts';
import { CHALLENGE } from './tokens.ts';

export type Verifier = (token: string) => Promise<void>;

export function tessera(challenge: Challenge = {}): Verifier {
  const options = { resolver: createResolver({ networks: [] }), ...challenge };
  return async (token) => {
    const { verdict, checks } = await verify(token, options);
    if (verdict !== 'valid') assert.fail(reasonsFor(checks));
  };
}

/** The signature and nothing else, with the key already imported. */
export async function bareWebCrypto({ publicJwk }: DidSigner): Promise<Verifier> {
  const key = await crypto.subtle.importKey('jwk', publicJwk, 'Ed25519', false, ['verify']);
  return async (token) => {
    const dot = token.lastIndexOf('.');
    const signature = Buffer.from(token.slice(dot + 1), 'base64url');
    const signed = Buffer.from(token.slice(0, dot));
    assert(await crypto.subtle.verify('Ed25519', key, signature, signed), 'Wrong signature');
  };
}

export function didJwtVc(issuer: DidSigner): Verifier {
  const didDocument = documentOf(issuer);
  const result = { didDocument, didDocumentMetadata: {}, didResolutionMetadata: {} };
  const resolver = { resolve: async () => result };
  return async (token) => {
    const { verified } = await verifyCredential(token, resolver, {
      proofPurpose: 'assertionMethod',
    });
    assert(verified);
  };
}

/** With its built-in verifier, which is a little faster than an `EdDSAJwsVerifier` passed in. */
export function officialForCredentials(issuer: DidSigner, holder?: DidSigner): Verifier {
  const document = iota.CoreDocument.fromJSON(documentOf(issuer));
  const validator = new iota.JwtCredentialValidator();
  const options = new iota.JwtCredentialValidationOptions({
    verifierOptions: new iota.JwsVerificationOptions({
      methodScope: iota.MethodScope.AssertionMethod(),
    }),
    subjectHolderRelationship: holder && [holder.did, iota.SubjectHolderRelationship.AlwaysSubject],
  });
  return async (token) => {
    const jwt = new iota.Jwt(token);
    validator.validate(jwt, document, options, iota.FailFast.FirstError).free();
    jwt.free();
  };
}

/** The library leaves the audience and the enclosed credentials to its caller. */
export function officialForPresentations(issuer: DidSigner, holder: DidSigner): Verifier {
  const verifyEnclosed = officialForCredentials(issuer, holder);
  const document = iota.CoreDocument.fromJSON(documentOf(holder));
  const validator = new iota.JwtPresentationValidator();
  const options = new iota.JwtPresentationValidationOptions({
    presentationVerifierOptions: new iota.JwsVerificationOptions({
      nonce: CHALLENGE.nonce,
      methodScope: iota.MethodScope.Authentication(),
    }),
  });
  return async (token) => {
    const decoded = validator.validate(new iota.Jwt(token), document, options);
    assert.equal(decoded.audience(), CHALLENGE.audience);
    for (const enclosed of decoded.intoPresentation().verifiableCredential()) {
      await verifyEnclosed(String(enclosed.tryIntoJwt()?.toString()));
    }
  };
}

/** The peers get this ready-made, so that finding a key costs them no more than it costs us. */
function documentOf({ did, kid, publicJwk }: DidSigner): DIDDocument {
  return {
    id: did,
    verificationMethod: [
      { id: kid, controller: did, type: 'JsonWebKey2020', publicKeyJwk: publicJwk },
    ],
    authentication: [kid],
    assertionMethod: [kid],
  };
}
