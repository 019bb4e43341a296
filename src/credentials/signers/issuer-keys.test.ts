import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { newAuthority, newCertificate } from '../../../test/support/certificates.ts';
import { fakeWeb } from '../../../test/support/web.ts';
import { digestOf } from '../../crypto/hash.ts';
import { createResolver, verify } from '../../index.ts';

const ISSUER = 'https://issuer.example/tenant';
const METADATA = 'https://issuer.example/.well-known/jwt-vc-issuer/tenant';
const claims = { iss: ISSUER, vct: 'Badge' };

async function verdictOf(token, pages = {}, options = {}) {
  const resolver = createResolver({ networks: [], fetch: fakeWeb(pages).fetch });
  return (await verify(`${await token}~`, { resolver, ...options })).verdict;
}

test.each(['EdDSA', 'ES256', 'ES384', 'RS256'])(
  'an %s key is found by issuer metadata',
  async (alg) => {
    const [real, other] = [await generateKeyPair(alg), await generateKeyPair(alg)];
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg, typ: 'dc+sd-jwt', kid: 'k' })
      .sign(real.privateKey);
    const jwks = { keys: [{ ...(await exportJWK(real.publicKey)), kid: 'k' }] };
    const jwks_uri = 'https://keys.example/';

    expect(await verdictOf(token, { [METADATA]: { issuer: ISSUER, jwks } })).toBe('valid');
    expect(
      await verdictOf(token, { [METADATA]: { issuer: ISSUER, jwks_uri }, [jwks_uri]: jwks }),
    ).toBe('valid');
    expect(await verdictOf(token, { [METADATA]: { issuer: 'https://issuer.example', jwks } })).toBe(
      'unknown',
    );
    expect(await verdictOf(token, {})).toBe('unknown');
    const wrong = { keys: [await exportJWK(other.publicKey)] };
    expect(await verdictOf(token, { [METADATA]: { issuer: ISSUER, jwks: wrong } })).toBe('invalid');
  },
);

test('a certificate counts only under an anchor, and only for the name in it', async () => {
  const authority = await newAuthority();
  const signedBy = async (dnsNames) => {
    const leaf = await newCertificate({ issuer: authority, dnsNames });
    return { leaf, token: leaf.signJwt({ typ: 'dc+sd-jwt', x5c: leaf.x5c }, claims) };
  };
  const [own, neighbour] = [
    await signedBy(['issuer.example']),
    await signedBy(['neighbour.example']),
  ];
  const anchored = { trustAnchors: [authority.pem] };

  expect(await verdictOf(own.token)).toBe('unknown');
  expect(await verdictOf(own.token, {}, anchored)).toBe('valid');
  expect(await verdictOf(own.token, {}, { issuerKey: own.leaf.publicJwk })).toBe('valid');
  expect(await verdictOf(neighbour.token, {}, anchored)).toBe('invalid');
  const borrowed = neighbour.leaf.signJwt({ typ: 'dc+sd-jwt', x5c: own.leaf.x5c }, claims);
  expect(await verdictOf(borrowed, {}, anchored)).toBe('invalid');
});

test("a certificate cannot take another's x509: name", async () => {
  const authority = newAuthority();
  const [own, neighbour] = [1, 2].map(() => newCertificate({ issuer: authority }));
  const iss = `x509:${digestOf(own.x5c[0])}`;
  const verdictBy = (leaf, x5c = leaf.x5c) =>
    verdictOf(
      leaf.signJwt({ typ: 'dc+sd-jwt', x5c }, { ...claims, iss }),
      {},
      { trustAnchors: [authority.pem] },
    );

  expect(await verdictBy(own)).toBe('valid');
  expect(await verdictBy(own, [own.pem])).toBe('valid');
  expect(await verdictBy(neighbour)).toBe('invalid');
});

test.each([
  ['https://issuer.example:443/tenant', true],
  ['https://bank.example@issuer.example/tenant', false],
  ['https://issuer.example/bank/../tenant', false],
  ['https://issuer.example/tenant?"><b>', false],
  ['https://issuer.example/tenant#2', false],
  ['https://issuer.example/ten\nant', false],
  ['https://ISSUER.example/tenant', true],
  ['https://iss\u00aduer.example/tenant', false],
  ['https://%69ssuer.example/tenant', false],
  ['https://issuer.example:000443/tenant', false],
  ['bank://issuer.example/tenant', false],
])('a host vouches for the name %j: %s', async (iss, isVouchedFor) => {
  const authority = newAuthority();
  const leaf = newCertificate({ issuer: authority, dnsNames: ['issuer.example'] });
  const token = (header) => leaf.signJwt({ typ: 'dc+sd-jwt', ...header }, { ...claims, iss });
  const metadata = { issuer: iss, jwks: { keys: [leaf.publicJwk] } };

  expect([
    await verdictOf(token({ x5c: undefined }), { [METADATA]: metadata }),
    await verdictOf(token({ x5c: leaf.x5c }), {}, { trustAnchors: [authority.pem] }),
  ]).toEqual(isVouchedFor ? ['valid', 'valid'] : ['unknown', 'invalid']);
});
