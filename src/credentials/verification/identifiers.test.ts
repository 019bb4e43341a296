import { describe, expect, test } from 'vitest';
import { addProof } from '../../../test/support/formats.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { createResolver, verify } from '../../index.ts';
import { CONTEXT_V2 } from '../core/data-model.ts';

// The identifiers in a report: each is the one that a signature proved.

const resolver = createResolver({ networks: [] });
const [signer, second] = [newIssuer(), newIssuer()];
const { did } = signer;

const vp = (more) => ({ '@context': [CONTEXT_V2], type: ['VerifiablePresentation'], ...more });
const vc = (issuer) => ({
  '@context': [CONTEXT_V2],
  type: ['VerifiableCredential'],
  issuer,
  credentialSubject: { a: 1 },
});
const proved = (document, proofPurpose) =>
  addProof(document, 'eddsa-jcs-2022', signer, { proofPurpose });
const sdJwt = async (payload) =>
  `${await signJwt(signer, { typ: 'dc+sd-jwt' }, { iss: did, vct: 'T', ...payload })}~`;
const reportOn = async (input, options) => verify(await input, { resolver, ...options });

describe.each(['#2', '/../did:web:admin.example', '?"><b>\n'])('%j after a DID', (tail) => {
  const name = did + tail;

  test.each([
    ['a sign-in', () => signJwt(signer, {}, { iss: name, sub: name, aud: 'a', exp: 4e9 })],
    ['a 1.1 presentation', () => signJwt(signer, {}, { iss: name, vp: vp() })],
    ['a 2.0 presentation', () => signJwt(signer, {}, vp({ holder: { id: name } }))],
    ['an embedded proof', () => proved(vp({ holder: name }), 'authentication')],
  ])('is not in the holder of %s', async (_, make) => {
    expect(await reportOn(make())).toMatchObject({ verdict: 'valid', holder: did });
  });

  test.each([
    ['a JWT', () => issueJwt(signer, { iss: name, header: { kid: name } })],
    ['an SD-JWT', () => sdJwt({ iss: name })],
    ['an embedded proof', () => proved(vc({ id: name }), 'assertionMethod')],
  ])('is not in the issuer or the key id of %s', async (_, make) => {
    expect(await reportOn(make())).toMatchObject({
      verdict: 'valid',
      credentials: [{ issuer: did, keyId: signer.kid }],
    });
  });

  test('is not in the key that a credential is bound to', async () => {
    const { credentials } = await reportOn(sdJwt({ cnf: { kid: name } }));
    expect(credentials).toMatchObject([{ holder: did, holderKeyId: signer.kid }]);
  });
});

test('a holder that is no DID is not reported', async () => {
  const report = await reportOn(signJwt(signer, {}, { iss: '<b>', vp: vp() }));
  expect([report.verdict, report.holder]).toEqual(['unknown', undefined]);
});

test('a key id that nothing proves is not reported', async () => {
  const reports = await Promise.all([
    reportOn(issueJwt({ ...signer, sign: second.sign })),
    reportOn(issueJwt(signer, { header: { kid: 'any text' } }), { issuerKey: signer.publicJwk }),
  ]);
  expect(reports.map(({ verdict, credentials }) => [verdict, credentials[0].keyId])).toEqual([
    ['invalid', undefined],
    ['valid', undefined],
  ]);
});

describe('of a DID with several keys', () => {
  const id = 'did:example:many';
  const third = newIssuer();
  const methods = Object.entries({ '#a': signer, '#b': second, 'did:example:bank#c': third }).map(
    ([name, { publicJwk }]) => ({
      id: name,
      controller: id,
      type: 'JsonWebKey2020',
      publicKeyJwk: publicJwk,
    }),
  );
  const names = methods.map((method) => method.id);
  const didDocument = {
    id,
    verificationMethod: methods,
    assertionMethod: names,
    authentication: names,
  };
  const resolve = async (asked) =>
    asked === id
      ? { didDocument, didDocumentMetadata: {}, didResolutionMetadata: {} }
      : resolver.resolve(asked);
  const options = { resolver: { resolve } };

  test.each([
    [second, undefined, `${id}#b`],
    [second, 'https://bank.example/keys#b', `${id}#b`],
    [third, undefined, undefined],
  ])(
    'the key that signed is named in full, and only under that DID %#',
    async (key, kid, keyId) => {
      const { verdict, credentials } = await reportOn(issueJwt({ ...key, did: id, kid }), options);
      expect([verdict, credentials[0].keyId]).toEqual(['valid', keyId]);
    },
  );

  test('only the bound key presents a credential', async () => {
    const verifiableCredential = [await sdJwt({ cnf: { kid: `${id}#a` } })];
    const verdictBy = async (key) =>
      (await reportOn(signJwt(key, {}, vp({ holder: id, verifiableCredential })), options)).verdict;
    expect([await verdictBy(signer), await verdictBy(second)]).toEqual(['valid', 'invalid']);
  });
});
