import { createJWT, EdDSASigner, ES256KSigner, ES256Signer } from 'did-jwt';
import { verifyCredential, verifyPresentation } from 'did-jwt-vc';
import { describe, expect, test } from 'vitest';
import { parseCredential, presentCredential } from '../../../test/support/formats.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { base64url, jsonToBase64url } from '../../crypto/encoding.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { createResolver, verify } from '../../index.ts';
import { didJwkOf } from '../../did/single-key.ts';
import { createSignInToken } from '../signers/sign-in.ts';

const resolver = createResolver({ networks: [] });
const [issuer, holder, stranger] = [newIssuer(), newIssuer(), newIssuer()];
const challenge = { audience: 'https://site.example', nonce: 'n' };

async function failures(token, options = {}) {
  const { checks } = await verify(await token, { resolver, ...options });
  return checks
    .filter(({ outcome }) => outcome !== 'valid')
    .map((it) => `${it.name} ${it.outcome}: ${it.reason}`);
}

const present = async (credential, signer = holder) =>
  presentCredential(parseCredential(await credential), {
    ...challenge,
    holder: signer,
    now: Date.now(),
    lifetime: 60_000,
  });

const documentResolver = (didDocument) => ({
  resolve: async () => ({ didDocument, didDocumentMetadata: {}, didResolutionMetadata: {} }),
});

test('bytes are read only in a binary format, and never as text', async () => {
  for (const text of [await issueJwt(issuer), '{ "@context": [] }', '\0']) {
    expect(await failures(Buffer.from(text))).toEqual([expect.stringMatching(/^format unknown/)]);
  }
});

describe('a credential', () => {
  test.each([
    [{ exp: 1_000_000_000 }, 'validity invalid: The credential expired on 2001-09-09T01:46:40Z.'],
    [{ nbf: 4e9 }, 'validity invalid: The credential is not valid until 2096'],
    [{ vc: { expirationDate: '2001-01-01T00:00:00Z' }, exp: 4e9 }, 'validity invalid'],
    [{ exp: '2030' }, 'format invalid: "exp" is not a time'],
    [{ vc: { issuer: stranger.did } }, 'format invalid: The token\'s "iss" and its issuer'],
    [{ sub: holder.did, vc: { credentialSubject: { id: stranger.did } } }, 'format invalid'],
    [{ vc: { type: ['Other'] } }, 'format invalid: The document\'s "type"'],
    [
      { vc: { '@context': ['https://other.example'] } },
      'format invalid: The document\'s first "@context"',
    ],
    [{ iss: stranger.did }, 'signature invalid: The signing key belongs to another DID'],
    [{ header: { alg: 'none' } }, 'signature invalid: The token has no public-key signature'],
    [{ header: { alg: 'HS256' } }, 'signature invalid: The token has no public-key signature'],
    [{ header: { alg: 'ES256' } }, "signature invalid: The issuer's signature does not match"],
    [{ header: { crit: ['x'] } }, "signature invalid: The token's header has critical"],
    [{ header: { alg: 'ML-DSA-44' } }, 'signature unknown'],
    [{ iss: 'did:example:1', header: { kid: '#k' } }, 'signature unknown: The issuer could not'],
    [{ iss: `did:iota:0x${'1'.repeat(64)}`, header: { kid: '#k' } }, 'signature unknown'],
    [{ vc: { credentialStatus: { type: 'NewKind' } } }, 'status unknown'],
  ])('with %j fails', async (change, failure) => {
    expect(await failures(issueJwt(issuer, change))).toEqual([expect.stringContaining(failure)]);
  });

  test('has one minute of tolerance on both ends', async () => {
    const token = await issueJwt(issuer, { nbf: 1000, exp: 2000 });
    const verdicts = [939, 940, 2059, 2060].map((at) => verify(token, { resolver, at: at * 1000 }));
    expect((await Promise.all(verdicts)).map(({ verdict }) => verdict)).toEqual([
      'invalid',
      'valid',
      'valid',
      'invalid',
    ]);
  });

  test('needs a key that its issuer allows to issue', async () => {
    const did = 'did:example:issuer';
    const method = {
      id: '#k',
      controller: did,
      type: 'JsonWebKey2020',
      publicKeyJwk: issuer.publicJwk,
    };
    const token = await issueJwt({ ...issuer, did, kid: `${did}#k` });
    const having = (use) => ({
      resolver: documentResolver({ id: did, verificationMethod: [method], [use]: ['#k'] }),
    });

    expect(await failures(token, having('assertionMethod'))).toEqual([]);
    expect(await failures(token, having('authentication'))).toEqual([
      'signature invalid: The issuer does not allow this key to issue credentials.',
    ]);
  });

  test('under a small-order key, for which anyone can sign, is refused', async () => {
    const identityPoint = Uint8Array.of(1, ...new Uint8Array(31));
    const did = didJwkOf({ kty: 'OKP', crv: 'Ed25519', x: base64url.encode(identityPoint) });
    const forger = {
      ...issuer,
      did,
      kid: `${did}#0`,
      sign: async () => Uint8Array.of(1, ...new Uint8Array(63)),
    };
    expect(await failures(issueJwt(forger))).toEqual([
      expect.stringMatching(/^signature invalid.*not a usable/),
    ]);
  });

  test('can be held to a pinned key', async () => {
    const token = await issueJwt(issuer, { iss: 'https://issuer.example' });
    expect(await failures(token, { issuerKey: issuer.publicJwk })).toEqual([]);
    expect(await failures(token, { issuerKey: stranger.publicJwk })).toHaveLength(1);
  });

  test.each([
    [null],
    [7],
    [''],
    ['a.b.c'],
    [`${jsonToBase64url({ alg: 'EdDSA' })}.${jsonToBase64url([])}.`],
  ])('%j is a report and not an exception', async (input) =>
    expect(await failures(input)).toEqual([expect.stringMatching(/^format invalid/)]),
  );
});

describe('holder binding', () => {
  const bound = issueJwt(issuer, { sub: holder.did });

  test('holds for the right holder, audience and nonce', async () => {
    expect(await failures(present(bound), challenge)).toEqual([]);
  });

  test.each([
    ['another nonce', () => present(bound), { nonce: 'other' }, 'nonce invalid'],
    ['an empty nonce', () => present(bound), { nonce: '' }, 'nonce invalid'],
    [
      'another audience',
      () => present(bound),
      { audience: 'https://evil.example' },
      'audience invalid',
    ],
    ['a bare credential', () => bound, { nonce: 'n' }, 'holder invalid'],
    ["someone else's credential", () => present(bound, stranger), {}, 'holder invalid'],
    ['a credential bound to nobody', () => present(issueJwt(issuer)), challenge, 'holder invalid'],
    [
      'a forged holder',
      () => present(bound, { ...holder, sign: stranger.sign }),
      challenge,
      'signature invalid',
    ],
    [
      'a pinned issuer key as the holder',
      () => present(bound, { ...holder, sign: issuer.sign }),
      { issuerKey: issuer.publicJwk },
      'signature invalid',
    ],
  ])('fails for %s', async (_, token, options, failure) => {
    expect(await failures(token(), options)).toEqual([expect.stringContaining(failure)]);
  });

  describe.each([
    ['a sign-in', () => createSignInToken(holder, { ...challenge, now: Date.now() })],
    ['a presentation', () => present(bound)],
  ])('of %s', (_, token) => {
    test.each(['audience', 'nonce'])('fails when the %s is named without a value', async (name) => {
      for (const value of [undefined, null, '']) {
        expect(await failures(token(), { ...challenge, [name]: value })).toEqual([
          `${name} invalid: The expected ${name} is missing or empty, so nothing can match it.`,
        ]);
      }
    });

    test.each([
      [{ nonce: 'n' }],
      [{ audience: challenge.audience }],
      [{ audience: undefined, nonce: undefined }],
    ])('is checked only as far as %o asks', async (options) => {
      expect(await failures(token(), options)).toEqual([]);
    });
  });

  test('an empty nonce does not match an empty nonce', async () => {
    const empty = { ...challenge, nonce: '' };
    const token = createSignInToken(holder, { ...empty, now: Date.now() });
    expect(await failures(token, empty)).toEqual([expect.stringMatching(/^nonce invalid/)]);
  });

  test('a sign-in token is valid for five minutes, and any other JWT is not one', async () => {
    const token = await createSignInToken(holder, { ...challenge, now: 0 });
    expect(await failures(token, { ...challenge, at: 299_000 })).toEqual([]);
    expect(await failures(token, { ...challenge, at: 360_000 })).toEqual([
      expect.stringContaining('expired'),
    ]);

    const endless = signJwt(
      holder,
      {},
      { iss: holder.did, sub: holder.did, aud: challenge.audience, nonce: 'n' },
    );
    expect(await failures(endless, challenge)).toEqual([expect.stringMatching(/^format invalid/)]);
  });
});

describe.each([
  ['Ed25519', 'EdDSA', EdDSASigner],
  ['P-256', 'ES256', ES256Signer],
  ['secp256k1', 'ES256K', ES256KSigner],
])('with did-jwt-vc, on %s', (curve, alg, theirSigner) => {
  const party = newIssuer(curve);
  party.did = didJwkOf(party.publicJwk);
  party.kid = `${party.did}#0`;

  test('they verify our presentation and its credential', async () => {
    const credential = await issueJwt(party, { sub: party.did });
    const options = { challenge: challenge.nonce, audience: challenge.audience };
    expect((await verifyCredential(credential, resolver)).verified).toBe(true);
    expect(
      (await verifyPresentation(await present(credential, party), resolver, options)).verified,
    ).toBe(true);
  });

  test('we verify their credential', async () => {
    const { vc } = parseCredential(await issueJwt(party)).payload;
    const token = createJWT(
      { vc, nbf: 1 },
      { issuer: party.did, signer: theirSigner(party.key.secret) },
      { alg },
    );
    expect(await failures(token)).toEqual([]);
  });
});
