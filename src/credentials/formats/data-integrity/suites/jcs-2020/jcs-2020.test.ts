import { describe, expect, test } from 'vitest';
import {
  issue,
  parseCredential,
  presentCredential,
} from '../../../../../../test/support/formats.ts';
import { newIssuer } from '../../../../../../test/support/issuer.ts';
import { toTimestamp } from '../../../../../base/time.ts';
import { JCS_PROOF_TYPE, signJcs } from '../../../../../crypto/jcs-signature.ts';
import { reasonsFor } from '../../../../core/checks.ts';
import { verifySigned } from '../../../../verification/verify.ts';
import { FORMATS } from '../../../index.ts';

const TANGLE_DID = `did:iota:test:${'A'.repeat(44)}`;
const REBASED_DID = `did:iota:test:0x${'a'.repeat(64)}`;

const now = Date.parse('2030-01-01T00:00:00Z');
const keys = { issue: newIssuer(), auth: newIssuer(), spare: newIssuer() };
const signerFor = (fragment, did = TANGLE_DID) => ({
  ...keys[fragment],
  did,
  kid: `${did}#${fragment}`,
});

const resolve = async (did) => ({
  didDocument: {
    id: did,
    verificationMethod: Object.entries(keys).map(([fragment, { publicJwk }]) => ({
      id: `${did}#${fragment}`,
      controller: did,
      type: 'JsonWebKey',
      publicKeyJwk: publicJwk,
    })),
    assertionMethod: [`${did}#issue`],
    authentication: [`${did}#auth`],
  },
  didDocumentMetadata: {},
  didResolutionMetadata: {},
});
const context = { formats: FORMATS, resolver: { resolve }, at: now };

const issueRequest = {
  issuer: signerFor('issue'),
  id: 'https://club.example',
  type: 'Membership',
  subject: TANGLE_DID,
  claims: { level: 'gold' },
  selective: [],
  now,
};
const credential = (await issue(JCS_PROOF_TYPE, issueRequest)).encoded;

async function outcomeOf(document, options = {}, challenge = {}) {
  const { verdict, checks } = await verifySigned(
    await document,
    { ...context, ...options },
    challenge,
  );
  return verdict === 'valid' ? verdict : `${verdict}: ${reasonsFor(checks)}`;
}

function signAgain(signer, options = {}, changes = {}) {
  const { proof, ...document } = { ...credential, issuer: signer.did, ...changes };
  return signJcs(
    document,
    { type: JCS_PROOF_TYPE, verificationMethod: signer.kid, ...options },
    signer,
  );
}

describe('a credential', () => {
  test('verifies until it is altered', async () => {
    expect(await outcomeOf(credential)).toBe('valid');
    const { proofPurpose, ...purposeless } = credential.proof;
    for (const changes of [
      { credentialSubject: { ...credential.credentialSubject, admin: null } },
      { constructor: 'added' },
      JSON.parse('{"__proto__": {"admin": true}}'),
      { proof: purposeless },
      { proof: { ...credential.proof, signatureValue: '0' } },
    ]) {
      expect(await outcomeOf({ ...credential, ...changes })).toMatch(/^invalid: The issuer's sig/);
    }
  });

  test('that is loosely written verifies, and nothing of the looseness is kept', async () => {
    const loose = {
      ...credential,
      id: 'https://CLUB.example:443/trusted/..',
      issuanceDate: '2030-01-01T01:00:00.999+01:00',
      evidence: [],
      expirationDate: null,
      proof: { ...credential.proof, approvedBy: 'The Bank', domain: null },
    };
    expect(await outcomeOf(loose)).toBe('valid');

    const { proof, ...document } = credential;
    const { encoded, payload, content } = parseCredential(loose);
    expect([encoded, payload, content]).toStrictEqual([credential, document, document]);
  });

  test('that was signed as loosely written is refused', async () => {
    const signed = signAgain(signerFor('issue'), {}, { issuanceDate: new Date(now).toISOString() });
    expect(await outcomeOf(signed)).toMatch(/^invalid: The issuer's signature/);
  });

  test.each([
    ['spare', {}, /^valid/],
    ['spare', { verificationMethod: '#spare' }, /^valid/],
    ['spare', { verificationMethod: 'spare' }, /^valid/],
    ['spare', { verificationMethod: '#issue' }, /signature does not match/],
    ['spare', { verificationMethod: `${REBASED_DID}#spare` }, /has no key named/],
    ['spare', { proofPurpose: 'assertionMethod' }, /does not allow this key/],
    ['auth', { proofPurpose: 'authentication' }, /purpose is not "assertionMethod"/],
    ['issue', { expires: toTimestamp(now - 3_600_000) }, /^invalid: The credential expired/],
    ['issue', { expires: 'soon' }, /^invalid: "expires" is not a date/],
  ])('signed by #%s with %j gives %s', async (fragment, options, expected) => {
    expect(await outcomeOf(signAgain(signerFor(fragment), options))).toMatch(expected);
  });

  test('from a DID that is not on the Tangle needs a key that may issue', async () => {
    expect(await outcomeOf(signAgain(signerFor('issue', REBASED_DID)))).toBe('valid');
    expect(await outcomeOf(signAgain(signerFor('auth', REBASED_DID)))).toMatch(/does not allow/);
  });

  test('from an issuer without a DID needs a pinned key', async () => {
    const signed = await signAgain(signerFor('issue', 'https://club.example/'));
    expect(await outcomeOf(signed)).toMatch(/^unknown: The issuer is not named by a DID/);
    expect(await outcomeOf(signed, { issuerKey: keys.issue.publicJwk })).toBe('valid');
    expect(await outcomeOf(signed, { issuerKey: keys.auth.publicJwk })).toMatch(/^invalid/);
  });

  test('cannot be issued with a P-256 key', async () => {
    const request = { ...issueRequest, issuer: newIssuer('P-256') };
    await expect(issue(JCS_PROOF_TYPE, request)).rejects.toMatchObject({ code: 'unsupported' });
  });
});

describe('a presentation', async () => {
  const challenge = { audience: 'https://site.example', nonce: 'n' };
  const request = { ...challenge, holder: signerFor('auth'), now, lifetime: 60_000 };
  const signed = await presentCredential(parseCredential(credential), request);

  test('answers one request, for a while', async () => {
    expect(await outcomeOf(signed, {}, challenge)).toBe('valid');
    expect(await outcomeOf(signed, {}, { nonce: 'm' })).toMatch(/the nonce differs/);
    expect(await outcomeOf(signed, { at: now + 3_600_000 })).toMatch(/The presentation expired/);

    const replayed = { ...signed, proof: { ...signed.proof, challenge: 'm' } };
    expect(await outcomeOf(replayed, {}, { nonce: 'm' })).toMatch(/^invalid: The holder's sig/);
  });

  test('reports nothing that was slipped into the proof of its credential', async () => {
    const padded = { ...credential, proof: { ...credential.proof, approvedBy: 'The Bank' } };
    const report = await verifySigned({ ...signed, verifiableCredential: [padded] }, context);
    expect(report.verdict).toBe('valid');
    expect(JSON.stringify(report)).not.toContain('The Bank');
  });
});
