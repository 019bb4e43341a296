import { createHash, randomUUID, webcrypto } from 'node:crypto';
import { SDJwtInstance } from '@sd-jwt/core';
import { describe, expect, test } from 'vitest';
import { issue, parseCredential, presentCredential } from '../../../../../test/support/formats.ts';
import { issueJwt, newIssuer } from '../../../../../test/support/issuer.ts';
import { jsonToBase64url } from '../../../../crypto/encoding.ts';
import { signJwt } from '../../../../crypto/jwt.ts';
import { createResolver, verify } from '../../../../index.ts';
import { leavesOf } from '../../../core/claims.ts';

const resolver = createResolver({ networks: [] });
const [issuer, holder] = [newIssuer(), newIssuer()];
const challenge = { audience: 'origin:https://site.example', nonce: 'n' };

const CLAIMS = {
  name: 'A',
  address: { town: 'B', street: 'C' },
  tags: ['D', { e: 'E' }],
  plain: 'F',
};
const SELECTIVE = [
  ['name'],
  ['address'],
  ['address', 'street'],
  ['tags', 0],
  ['tags', 1],
  ['tags', 1, 'e'],
];

const ours = await issue('dc+sd-jwt', {
  issuer,
  type: 'Badge',
  subject: holder.did,
  confirmation: { jwk: holder.publicJwk },
  claims: CLAIMS,
  selective: SELECTIVE,
  now: Date.now(),
});

const present = (credential, disclose, signer = holder) =>
  presentCredential(credential, { ...challenge, holder: signer, now: Date.now(), disclose });

const digest = (text) => createHash('sha256').update(text).digest('base64url');

async function failure(token, options = {}) {
  const { checks } = await verify(await token, { resolver, ...options });
  return checks.find(({ outcome }) => outcome !== 'valid')?.reason;
}

describe('with @sd-jwt/core', () => {
  const signerOf = (party) => async (data) =>
    Buffer.from(await party.sign(Buffer.from(data))).toString('base64url');
  const verifierOf = (party) => async (data, signature) => {
    const key = await webcrypto.subtle.importKey('jwk', party.publicJwk, 'Ed25519', false, [
      'verify',
    ]);
    return webcrypto.subtle.verify(
      'Ed25519',
      key,
      Buffer.from(signature, 'base64url'),
      Buffer.from(data),
    );
  };
  const library = new SDJwtInstance({
    hasher: (data) => createHash('sha256').update(data).digest(),
    saltGenerator: () => randomUUID(),
    signAlg: 'EdDSA',
    signer: signerOf(issuer),
    verifier: verifierOf(issuer),
    kbSignAlg: 'EdDSA',
    kbSigner: signerOf(holder),
    kbVerifier: verifierOf(holder),
  });

  test.each([
    [[], ['F']],
    [[['name']], ['A', 'F']],
    [[['address', 'town']], ['B', 'F']],
    [[['address']], ['B', 'C', 'F']],
    [[['tags', 1, 'e']], ['E', 'F']],
    [[['tags']], ['D', 'E', 'F']],
  ])('disclosing %j gives it exactly what the consent screen lists', async (paths, values) => {
    const options = { keyBindingNonce: 'n', expectedKeyBindingAudience: challenge.audience };
    const { payload } = await library.verify(await present(ours, paths), options);
    const { name, address, tags, plain } = payload;
    const received = leavesOf({ name, address, tags, plain }).map(({ value }) => value);

    expect(received.filter((value) => typeof value === 'string').sort()).toEqual(values);
    expect(
      ours
        .revealedBy(paths)
        .map(({ value }) => value)
        .sort(),
    ).toEqual(values);
  });

  test('we verify what it issues and presents, decoys and all', async () => {
    const payload = { iss: issuer.did, vct: 'Badge', cnf: { jwk: holder.publicJwk }, ...CLAIMS };
    const frame = {
      _sd: ['name'],
      _sd_decoy: 2,
      address: { _sd: ['street'] },
      tags: { _sd: [0], _sd_decoy: 1 },
    };
    const token = await library.issue(payload, frame, { header: { typ: 'dc+sd-jwt' } });
    expect(parseCredential(token)).toMatchObject({ encoded: token, content: payload });

    const kb = {
      payload: { iat: Math.floor(Date.now() / 1000), aud: challenge.audience, nonce: 'n' },
    };
    const report = await verify(await library.present(token, { name: true }, { kb }), {
      resolver,
      ...challenge,
    });
    expect(report.verdict).toBe('valid');
    expect(report.claims).toEqual({ ...payload, address: { town: 'B' }, tags: [{ e: 'E' }] });
  });
});

describe('a W3C credential in it', () => {
  const [level, expiry] = [
    ['s', 'level', 'gold'],
    ['t', 'expirationDate', '2096-01-01T00:00:00Z'],
  ].map(jsonToBase64url);
  const token = async () => {
    const vc = { _sd: [digest(expiry)], credentialSubject: { _sd: [digest(level)] } };
    return `${await issueJwt(issuer, { sub: holder.did, vc })}~${level}~${expiry}~`;
  };

  test('is presented by its subject, and never without its end date', async () => {
    const credential = parseCredential(await token());
    const request = { ...challenge, now: Date.now(), lifetime: 60_000, disclose: [] };
    const reportBy = async (signer) =>
      verify(await presentCredential(credential, { ...request, holder: signer }), {
        resolver,
        ...challenge,
      });

    const report = await reportBy(holder);
    expect(report).toMatchObject({
      verdict: 'valid',
      credentials: [
        { types: ['VerifiableCredential', 'MembershipCredential'], validUntil: Date.UTC(2096, 0) },
      ],
    });
    expect(report.credentials[0].content.vc.credentialSubject).toEqual({});
    expect(credential.revealedBy([]).map(({ path }) => path.at(-1))).toContain('expirationDate');
    expect((await reportBy(issuer)).verdict).toBe('invalid');
  });

  test('is not assumed from the names of plain claims', async () => {
    const claims = { expirationDate: '2001-01-01', credentialStatus: 'Full', vp: 'Sales' };
    const payload = { iss: issuer.did, vct: 'T', ...claims };
    expect(
      await failure(`${await signJwt(issuer, { typ: 'dc+sd-jwt' }, payload)}~`),
    ).toBeUndefined();
  });
});

describe('refusals', () => {
  const disclosure = (...parts) => jsonToBase64url(['salt', ...parts]);
  const signed = async (payload, ...disclosures) =>
    [
      await signJwt(issuer, { typ: 'dc+sd-jwt' }, { iss: issuer.did, vct: 'T', ...payload }),
      ...disclosures,
      '',
    ].join('~');
  const [age, item, expiry] = [disclosure('age', 20), disclosure('x'), disclosure('exp', 1)];

  test.each([
    [{}, [age], 'not one that the issuer signed'],
    [{ _sd: [digest(age)] }, [age, age], 'given twice'],
    [{ _sd: [digest(age)], a: { _sd: [digest(age)] } }, [age], 'appears twice'],
    [{ _sd: [digest(age)], age: 10 }, [age], 'already taken'],
    [{ _sd: [digest(item)] }, [item], 'wrong shape'],
    [{ list: [{ '...': digest(age) }] }, [age], 'wrong shape'],
    [{ _sd: [digest(expiry)] }, [expiry], '"exp" must not be optional'],
    [{ _sd_alg: 'md5' }, [], 'hash algorithm is not supported'],
    [{ vct: undefined }, [], 'no type'],
  ])('%j', async (payload, disclosures, reason) => {
    expect(await failure(signed(payload, ...disclosures))).toContain(reason);
  });

  test('nesting through disclosures is bounded too', async () => {
    const chain = [disclosure('a', 1)];
    while (chain.length < 70) chain.unshift(disclosure('a', { _sd: [digest(chain[0])] }));
    expect(await failure(signed({ _sd: [digest(chain[0])] }, ...chain))).toContain(
      'more than 64 levels',
    );
  });

  test('a key binding covers its disclosures, its holder and its hour', async () => {
    const presentation = await present(ours, [['name']]);
    const [issuerToken, , keyBinding] = presentation.split('~');
    expect(await failure(presentation, challenge)).toBeUndefined();
    expect(await failure(`${issuerToken}~${keyBinding}`, challenge)).toContain('other disclosures');
    expect(await failure(present(ours, [], issuer), challenge)).toContain("holder's signature");
    expect(await failure(presentation, { ...challenge, at: Date.now() + 3_700_000 })).toContain(
      'expired',
    );
    expect(await failure(ours.encoded, challenge)).toContain('No holder signed it');
  });

  test('its signed part cannot pass for a sign-in', async () => {
    const token = await signed({ sub: issuer.did, aud: challenge.audience, nonce: 'n', exp: 4e9 });
    expect(await failure(token.slice(0, -1), challenge)).toContain('The token\'s "typ"');
  });
});
