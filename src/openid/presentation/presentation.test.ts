import { generateKeyPairSync } from 'node:crypto';
import { decodeProtectedHeader } from 'jose';
import { afterAll, describe, expect, test } from 'vitest';
import { newCertificate } from '../../../test/support/certificates.ts';
import { issue, presentCredential } from '../../../test/support/formats.ts';
import { newIssuer } from '../../../test/support/issuer.ts';
import { startSpecVerifier } from '../../../test/support/openid-verifier.ts';
import { guardedFetch } from '../../base/guarded-fetch.ts';
import { FORMATS } from '../../credentials/formats/index.ts';
import { createResolver } from '../../index.ts';
import { answerRequest, resolveRequest } from './index.ts';

const verifier = await startSpecVerifier();
afterAll(() => verifier.close());

const onlyVerifier = (url, init) =>
  new URL(url).origin === verifier.url ? fetch(url, init) : Promise.reject(new Error(url));
const context = {
  resolver: createResolver({ networks: [], fetch: onlyVerifier }),
  formats: FORMATS,
  fetchOutside: guardedFetch(onlyVerifier, { allowLoopback: true }),
  at: Date.now(),
  clock: Date.now,
};
const anchored = { ...context, trustAnchors: [verifier.authorityPem] };

const holder = newIssuer();
const credential = await issue('dc+sd-jwt', {
  issuer: newIssuer(),
  type: 'Badge',
  subject: holder.did,
  confirmation: { jwk: holder.publicJwk },
  claims: { name: 'Ada', town: 'London' },
  selective: [['name'], ['town']],
  now: Date.now(),
});

const SITE = 'https://site.example';
const SIGNED = ['decentralized_identifier', 'x509_san_dns', 'x509_hash'];
const query = {
  credentials: [
    { id: 'a', format: 'dc+sd-jwt', meta: { vct_values: ['Badge'] }, claims: [{ path: ['name'] }] },
  ],
};

const ask = (options = {}) => verifier.request({ query, ...options });
const stored = (value) => JSON.parse(JSON.stringify(value));
const resolve = async ({ link }, using = context) => stored(await resolveRequest({ link }, using));
const resolveApi = async ({ api }, origin = SITE) =>
  stored(await resolveRequest({ ...api, origin }, context));
const failure = (text, code = 'invalid-input') => ({
  name: 'TesseraError',
  code,
  message: expect.stringContaining(text),
});

async function share(request, using = context) {
  const { audience, nonce } = request;
  const options = { audience, nonce, holder, now: Date.now(), disclose: [['name']] };
  return answerRequest(
    request,
    { vpToken: { a: [await presentCredential(credential, options)] } },
    using,
  );
}

function expectOnlyName({ claims, holderKey }) {
  expect(claims.name).toBe('Ada');
  expect(claims).not.toHaveProperty('town');
  expect(holderKey).toEqual(holder.publicJwk);
}

function edited({ link }, name, change) {
  const url = new URL(link);
  url.searchParams.set(name, change(url.searchParams.get(name)));
  return { link: url.href };
}

describe.each([
  ['redirect_uri', 'none', /^localhost:\d+$/],
  ['decentralized_identifier', 'did', /^did:jwk:/],
  ['x509_san_dns', 'unanchored-certificate', /^localhost$/],
  ['x509_hash', 'unanchored-certificate', /^CN=Spec Verifier$/],
])('a verifier named by %s', (clientId, proof, name) => {
  describe.each(['direct_post', 'direct_post.jwt'])('over %s', (responseMode) => {
    test.each([false, true, 'post'])('is answered, by reference: %s', async (byReference) => {
      const asked = await ask({ clientId, responseMode, byReference });
      const request = await resolve(asked);
      expect(request).toMatchObject({
        destination: verifier.url,
        verifier: { proof, name: expect.stringMatching(name) },
      });
      expect(await share(request)).toEqual({});
      expectOnlyName(asked.response());
    });

    test('hears that the person declined', async () => {
      const asked = await ask({ clientId, responseMode });
      await answerRequest(await resolve(asked), { error: 'access_denied' }, context);
      expect(asked.response()).toEqual({ error: 'access_denied' });
    });
  });

  test.each(['dc_api', 'dc_api.jwt'])('is answered over %s', async (responseMode) => {
    const asked = await ask({ clientId, responseMode, origin: SITE });
    const request = await resolveApi(asked);
    expect(request).toMatchObject({
      destination: SITE,
      audience: `origin:${SITE}`,
      verifier: { proof: proof === 'none' ? 'origin' : proof },
    });
    await asked.receive((await share(request)).data);
    expectOnlyName(asked.response());
  });
});

describe('certificates', () => {
  test.each(['x509_san_dns', 'x509_hash'])('%s is proven by an anchor', async (clientId) => {
    expect((await resolve(await ask({ clientId }), anchored)).verifier.proof).toBe('certificate');
  });

  test('only an anchored name may have the answer sent to another host', async () => {
    const asked = await ask({ clientId: 'x509_san_dns', extra: { response_uri: `${SITE}/in` } });
    await expect(resolve(asked)).rejects.toMatchObject(failure('sent to site.example'));
    expect((await resolve(asked, anchored)).destination).toBe(SITE);
  });
});

describe('the Digital Credentials API', () => {
  const overApi = { responseMode: 'dc_api', origin: SITE };

  test('ignores the client id of an unsigned request', async () => {
    const asked = await ask({ ...overApi, extra: { client_id: 'x509_san_dns:bank.example' } });
    expect((await resolveApi(asked)).verifier).toEqual({ name: 'site.example', proof: 'origin' });
  });

  test.each([
    ['redirect_uri', 'origin'],
    ['decentralized_identifier', 'did'],
  ])('takes the older protocol name with %s', async (clientId, proof) => {
    const { api } = await ask({ ...overApi, clientId });
    const request = await resolveApi({ api: { ...api, protocol: 'openid4vp' } });
    expect(request.verifier.proof).toBe(proof);
  });

  test('gives an error alone', async () => {
    const request = await resolveApi(await ask({ ...overApi, responseMode: 'dc_api.jwt' }));
    const answered = await answerRequest(request, { error: 'access_denied' }, context);
    expect(answered).toEqual({ data: { error: 'access_denied' } });
  });

  test.each([[['https://other.example']], [undefined]])('refuses origins %j', async (origins) => {
    const extra = { expected_origins: origins };
    const asked = await ask({ ...overApi, clientId: 'x509_hash', extra });
    await expect(resolveApi(asked)).rejects.toMatchObject(failure('not made for use on'));
  });

  test('refuses a signed protocol with no signature', async () => {
    const { api } = await ask(overApi);
    const asked = { api: { ...api, protocol: 'openid4vp-v1-signed' } };
    await expect(resolveApi(asked)).rejects.toMatchObject(failure('no signature'));
  });

  test.each([
    ['ECDH-ES', 'A256GCM', 'x25519'],
    ['ECDH-ES+A128KW', 'A128CBC-HS256', 'ec'],
    ['ECDH-ES+A256KW', 'A256CBC-HS512', 'ec'],
  ])('encrypts with %s and %s to the first usable key', async (alg, enc, type) => {
    const { publicKey } = generateKeyPairSync(type, { namedCurve: 'P-384' });
    const key = { ...publicKey.export({ format: 'jwk' }), alg, kid: 'good' };
    const keys = [{ ...key, use: 'sig', kid: 'signing' }, { ...key, x: 'AA', kid: 'bad' }, key];
    const client_metadata = { jwks: { keys }, encrypted_response_enc_values_supported: [enc] };
    const asked = await ask({ ...overApi, responseMode: 'dc_api.jwt', extra: { client_metadata } });
    const { data } = await share(await resolveApi(asked));
    expect(decodeProtectedHeader(data.response)).toMatchObject({ alg, enc, kid: 'good' });
  });
});

describe('what Tessera does not do', () => {
  const only = (format) => ({ dcql_query: { credentials: [{ id: 'a', format, meta: {} }] } });

  test.each([
    ['an mdoc', 'vp_formats_not_supported', only('mso_mdoc')],
    ['ac_vp', 'vp_formats_not_supported', only('ac_vp')],
    ['Exchange', 'invalid_request', { dcql_query: undefined, presentation_definition: {} }],
    ['transaction', 'invalid_transaction_data', { transaction_data: ['e30'] }],
    ['scope', 'invalid_scope', { dcql_query: undefined, scope: 'badge' }],
    ['id_token', 'unsupported_response_type', { response_type: 'vp_token id_token' }],
    ['dc_api', 'invalid_request', { response_mode: 'dc_api' }],
    ['encrypted', 'invalid_request', { response_mode: 'direct_post.jwt' }],
  ])('%s gets %s', async (words, error, extra) => {
    const asked = await ask({ extra });
    const request = await resolve(asked);
    expect(request).toMatchObject({ error, reason: expect.stringContaining(words) });
    await expect(answerRequest(request, { vpToken: {} }, context)).rejects.toThrow(request.reason);
    await answerRequest(request, { error }, context);
    expect(asked.response()).toEqual({ error });
  });

  test.each([
    ['fragment', '#'],
    ['query', '?'],
  ])('the %s mode gets its error by a redirect', async (responseMode, mark) => {
    const extra = { client_id: `redirect_uri:${SITE}/in`, response_uri: undefined, state: 's' };
    const request = await resolve(await ask({ responseMode, extra }));
    expect(await answerRequest(request, { error: request.error }, context)).toEqual({
      redirect: `${SITE}/in${mark}error=invalid_request&state=s`,
    });
  });
});

describe('a forged or malformed request', () => {
  const did = 'decentralized_identifier';
  const { x5c } = newCertificate({ dnsNames: ['localhost'] });

  test.each([
    ['sent to another', { extra: { client_id: `redirect_uri:${SITE}` } }],
    ['not signed', { extra: { client_id: 'x509_san_dns:localhost' } }],
    ['no way to check', { extra: { client_id: `origin:${SITE}` } }],
    ['both posted and', { extra: { redirect_uri: SITE } }],
    ['"nonce" is missing', { extra: { nonce: undefined } }],
    ['what it asks for', { extra: { dcql_query: undefined } }],
    ['not valid DCQL', { query: { credentials: [] } }],
    ['not an https', { clientId: did, extra: { response_uri: 'http://site.example/' } }],
    [
      'names no key',
      { clientId: did, extra: { client_id: `redirect_uri:${SITE}`, response_uri: SITE } },
    ],
    ["key of the verifier's DID", { clientId: did, header: { kid: holder.kid } }],
    ['no signing key', { clientId: did, header: { kid: '#other' } }],
    ['"typ"', { clientId: did, header: { typ: 'JWT' } }],
    ['no public-key signature', { clientId: did, header: { alg: 'HS256' } }],
    ['ES999', { clientId: did, header: { alg: 'ES999' } }],
    ['not valid until', { clientId: did, extra: { nbf: 4e9 } }],
    ['replay', { clientId: did, byReference: 'post', extra: { wallet_nonce: 'old' } }],
    ['not that of', { clientId: 'x509_san_dns', extra: { client_id: 'x509_san_dns:a.example' } }],
    ['not that of', { clientId: 'x509_hash', extra: { client_id: 'x509_hash:AAAA' } }],
    ['forged', { clientId: 'x509_san_dns', header: { x5c } }],
    ['x5c', { clientId: 'x509_hash', header: { x5c: undefined } }],
  ])('is refused: %s', async (words, options) => {
    await expect(resolve(await ask(options))).rejects.toMatchObject(failure(words));
  });

  test.each(SIGNED)('is refused when its %s signature was altered', async (clientId) => {
    const asked = edited(await ask({ clientId }), 'request', (token) =>
      token.replace(/\.([^.])([^.]*)$/, (_, first, rest) => `.${first === 'A' ? 'B' : 'A'}${rest}`),
    );
    await expect(resolve(asked)).rejects.toMatchObject(failure('forged or was altered'));
  });

  test('is refused when the link names another verifier', async () => {
    const asked = edited(await ask({ clientId: did }), 'client_id', () => 'x509_hash:AAAA');
    await expect(resolve(asked)).rejects.toMatchObject(failure('same verifier'));
  });

  test('is refused when it has expired or is gone', async () => {
    const old = await ask({ clientId: did, extra: { exp: 1 } });
    await expect(resolve(old)).rejects.toMatchObject(failure('expired on 1970', 'expired'));
    const gone = edited(await ask({ byReference: true }), 'request_uri', (uri) => `${uri}x`);
    await expect(resolve(gone)).rejects.toMatchObject(failure('no longer has', 'expired'));
  });

  test.each(['nonsense', 'openid4vp://', 'openid4vp://?request=a.b', 'openid4vp://?a=1&a=2'])(
    'is refused: %s',
    (link) => expect(resolve({ link })).rejects.toMatchObject({ code: 'invalid-input' }),
  );
});

describe('after the answer', () => {
  test.each([
    [`${SITE}/done#code`, true],
    [`${verifier.url}/done`, true],
    ['http://site.example/', false],
    ['javascript:alert(1)', false],
  ])('a redirect to %s is given: %s', async (redirect, isGiven) => {
    expect(await share(await resolve(await ask({ redirect })))).toEqual(
      isGiven ? { redirect } : {},
    );
  });

  test('a public verifier cannot redirect to http on loopback', async () => {
    const extra = { client_id: `redirect_uri:${SITE}`, response_uri: SITE };
    const reply = async () => Response.json({ redirect_uri: `${verifier.url}/done` });
    const mocked = { ...context, fetchOutside: guardedFetch(reply) };
    expect(await share(await resolve(await ask({ extra })), mocked)).toEqual({});
  });

  test('a refusal names its cause, and the answer can be sent again', async () => {
    const asked = await ask({ refuseOnce: true });
    const request = await resolve(asked);
    await expect(share(request)).rejects.toMatchObject(failure('is not ready', 'rejected'));
    expect(asked.response()).toBeUndefined();
    await share(request);
    expectOnlyName(asked.response());
  });

  test.each(['audience', 'nonce'])('a presentation for another %s is refused', async (member) => {
    const request = { ...(await resolve(await ask())), [member]: 'other' };
    await expect(share(request)).rejects.toMatchObject(failure(`${member} is wrong`, 'rejected'));
  });
});
