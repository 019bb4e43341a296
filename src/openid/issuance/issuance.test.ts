import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startCredo } from '../../../test/oracles/credo/index.ts';
import { parseCredential } from '../../../test/support/formats.ts';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import { startSpecIssuer } from '../../../test/support/openid-issuer.ts';
import { keyOfDidUrl } from '../../../test/support/openid-issuer/card.ts';
import { guardedFetch } from '../../base/guarded-fetch.ts';
import { sleep } from '../../base/time.ts';
import { FORMATS } from '../../credentials/formats/index.ts';
import { isSignedBy, parseJwt } from '../../crypto/jwt.ts';
import { signerOf } from '../../crypto/private-key.ts';
import { didJwkOf } from '../../did/single-key.ts';
import { didKeyOf } from '../../did/single-key.ts';
import {
  beginSignIn,
  obtainAccess,
  requestCredentials,
  requestDeferred,
  resolveOffer,
} from './index.ts';

const redirectUri = 'http://127.0.0.1/signed-in';
const stored = (value) => JSON.parse(JSON.stringify(value));
const newKey = (curve) => signerOf({ curve, secret: randomBytes(32) });
const failure = (code, words) => ({
  name: 'TesseraError',
  code,
  message: expect.stringMatching(words),
});
const linkTo = (offer) => `haip://?credential_offer=${encodeURIComponent(JSON.stringify(offer))}`;
const offerIn = (link) => JSON.parse(new URL(link).searchParams.get('credential_offer'));

function newHolder({ curve, by }) {
  const key = newKey(curve);
  const did = by === 'did:key' ? didKeyOf(key.publicJwk) : didJwkOf(key.publicJwk);
  return { ...key, did, kid: `${did}#${by === 'did:key' ? did.slice(8) : 0}` };
}

async function start(options = {}) {
  const issuer = await startSpecIssuer(options);
  onTestFinished(issuer.close);
  return issuer;
}

/** The steps of a flow, with all state passing through JSON between them. */
async function open(link, fetch = loopbackFetch) {
  const context = {
    formats: FORMATS,
    fetchOutside: guardedFetch(fetch, { allowLoopback: true }),
    clock: Date.now,
  };
  const offer = stored(await resolveOffer(link, context));
  const [{ configurationId, binding, batchSize }] = offer.credentials;
  const holders = binding ? Array.from({ length: batchSize }, () => newHolder(binding)) : [];
  const dpop = newKey('P-256');
  let access;
  const ask = async (step, options) => {
    const reply = stored(await step(offer, { access, dpop, configurationId, ...options }, context));
    access = reply.access;
    return reply.delivery;
  };

  return {
    offer,
    holders,
    accept: async (proof = {}) => {
      access = stored(await obtainAccess(offer, { ...proof, dpop }, context));
    },
    request: () => ask(requestCredentials, { holders }),
    collect: ({ transactionId }) => ask(requestDeferred, { transactionId }),
    async signIn() {
      const { url, pending } = stored(await beginSignIn(offer, { redirectUri, dpop }, context));
      const [, action] = /action="(.+?)"/.exec(await (await loopbackFetch(url)).text());
      const answer = await loopbackFetch(action, { method: 'POST', redirect: 'manual' });
      return { pending, redirectUrl: answer.headers.get('location') };
    },
  };
}

/** A fetch that edits the issuer's JSON replies on their way to the wallet. */
const editing = (part, edit) => async (url, init) => {
  const response = await loopbackFetch(url, init);
  if (!url.includes(part) || !response.ok) return response;
  const json = await response.json();
  const edited = edit(json);
  return edited instanceof Response ? edited : Response.json(json);
};
const withConfiguration = (changes) =>
  editing('openid-credential-issuer', (metadata) =>
    Object.assign(metadata.credential_configurations_supported['library-card'], changes),
  );

describe.each(['1.0', 'draft-13'])('an issuer of %s', (version) => {
  test('is described as it wants to look', async () => {
    const { offer } = await open((await start({ version })).offer());
    expect(offer.credentials).toEqual([
      {
        configurationId: 'library-card',
        types: ['https://library.example/card'],
        binding: { curve: 'Ed25519', by: 'jwk' },
        batchSize: 1,
        display: {
          name: 'Library card',
          issuerName: 'Town Library',
          background: '#0b5345',
          text: '#ffffff',
          labels: [
            { path: ['given_name'], label: 'First name' },
            { path: ['member_number'], label: 'Member number' },
          ],
        },
      },
    ]);
  });

  test.each([
    {},
    { path: '/' },
    { path: '/town/library' },
    { path: '/town/', dpop: true },
    { batchSize: 3 },
    { alg: 'ES256' },
    { binding: 'did:key' },
    { binding: 'did:key', alg: 'ES256' },
    { binding: 'did:jwk' },
    { grant: 'authorization-code' },
    { grant: 'authorization-code', dpop: true, path: '/town' },
    { grant: 'authorization-code', dpop: true, par: false },
  ])('issues with %j', async (options) => {
    const issuer = await start({ version, ...options });
    const flow = await open(issuer.offer({ byReference: true }));
    await flow.accept(options.grant && (await flow.signIn()));
    const { credentials } = await flow.request();

    expect(credentials).toHaveLength(options.batchSize ?? 1);
    const jwt = parseJwt(credentials[0].split('~')[0]);
    expect(await isSignedBy(jwt, keyOfDidUrl(jwt.header.kid))).toBe(true);
    expect(issuer.holderKeys).toEqual(flow.holders.map((it) => it.publicJwk));
    expect(parseCredential(credentials[0]).claims).toContainEqual({
      path: ['given_name'],
      value: 'Ada',
    });
  });

  test('defers, and outlasts two access tokens', async () => {
    const issuer = await start({ version, deferred: true, dpop: true });
    const flow = await open(issuer.offer());
    await flow.accept();
    const deferred = await flow.request();
    expect(deferred).toEqual({ transactionId: expect.any(String), interval: 1000 });

    issuer.expireAccessTokens();
    expect(await flow.collect(deferred)).toEqual(deferred);
    issuer.expireAccessTokens();
    issuer.release();
    expect((await flow.collect(deferred)).credentials).toHaveLength(1);
    await expect(flow.collect(deferred)).rejects.toMatchObject(failure('expired', /no longer/));
  });

  test('gets a second proof after a stale nonce', async () => {
    let stale = 1;
    const fetch = editing(version === '1.0' ? '/nonce' : '/token', (json) => {
      if (stale-- > 0) json.c_nonce = 'stale';
    });
    const flow = await open((await start({ version })).offer(), fetch);
    await flow.accept();
    expect((await flow.request()).credentials).toHaveLength(1);
  });
});

describe('an offer', () => {
  test('can be retried after a wrong transaction code', async () => {
    const flow = await open((await start({ transactionCode: '4711' })).offer());
    expect(flow.offer.grant.code).toMatchObject({ length: 4, numeric: true });
    await expect(flow.accept()).rejects.toMatchObject(failure('invalid-input', /needs its/));
    await expect(flow.accept({ transactionCode: '0000' })).rejects.toMatchObject(
      failure('invalid-input', /code is wrong, so/),
    );
    await flow.accept({ transactionCode: '4711' });
    expect((await flow.request()).credentials).toHaveLength(1);
  });

  test('says when it is used, expired or out of reach', async () => {
    const issuer = await start();
    const expired = failure('expired', /expired or was already used/);
    const link = issuer.offer({ byReference: true });
    const flow = await open(link);
    await flow.accept();
    await expect(flow.accept()).rejects.toMatchObject(expired);
    issuer.expireOffers();
    await expect(open(link)).rejects.toMatchObject(expired);

    await issuer.close();
    for (const step of [() => open(issuer.offer()), flow.accept, flow.request]) {
      await expect(step()).rejects.toMatchObject(failure('unreachable', /could not be reached/));
    }
  });

  test('is refused when it is malformed or oversteps its issuer', async () => {
    const offer = offerIn((await start()).offer());
    const grants = { authorization_code: { authorization_server: `${offer.credential_issuer}/x` } };
    for (const [link, words] of [
      ['nonsense', /no credential offer/],
      ['haip://?credential_offer={', /not valid JSON/],
      [linkTo({}), /"credential_issuer" is missing/],
      [linkTo({ ...offer, credential_configuration_ids: ['constructor'] }), /does not list/],
      [linkTo({ ...offer, grants }), /authorization server/],
    ]) {
      await expect(open(link)).rejects.toMatchObject(failure('invalid-input', words));
    }
  });

  test.each([
    [{ format: 'mso_mdoc' }, /mdoc/],
    [{ proof_types_supported: { jwt: { key_attestations_required: {} } } }, /key attestation/],
    [{ proof_types_supported: { attestation: {} } }, /kind of key proof/],
    [
      { proof_types_supported: { jwt: { proof_signing_alg_values_supported: ['RS256'] } } },
      /neither/,
    ],
    [{ cryptographic_binding_methods_supported: ['did:web'] }, /identifier/],
  ])('of %j is marked as unsupported', async (changes, words) => {
    const { offer } = await open((await start()).offer(), withConfiguration(changes));
    expect(offer.credentials[0].unsupported).toMatch(words);
  });

  test('keeps only the looks that are well formed, in a language that is understood', async () => {
    const display = [
      { locale: 'tlh', name: 'paq' },
      { locale: 'en-GB', name: 'Card', background_color: 'url(x)', text_color: '#FA0' },
    ];
    const fetch = withConfiguration({ credential_metadata: { display, claims: [7, { path: 1 }] } });
    const { offer } = await open((await start()).offer(), fetch);
    expect(offer.credentials[0].display).toEqual({
      name: 'Card',
      issuerName: 'Town Library',
      text: '#ffaa00',
      labels: [],
    });
  });
});

test.each([
  [
    'openid-credential-issuer',
    (json) => (json.credential_issuer += '/x'),
    'invalid-input',
    /different server/,
  ],
  ['openid-credential-issuer', () => new Response('<html>'), 'not-found', /could not be found/],
  ['/token', (json) => delete json.access_token, 'invalid-input', /malformed reply\.$/],
  ['/token', () => new Response('<html>'), 'invalid-input', /malformed reply\.$/],
  ['/token', () => new Response('', { status: 503 }), 'unreachable', /HTTP 503/],
  ['/nonce', (json) => (json.c_nonce = 'stale'), 'rejected', /\(invalid_nonce\)\.$/],
  ['/credential', (json) => (json.credentials = [7]), 'invalid-input', /malformed reply\.$/],
])('a bad reply from %s is named (%#)', async (part, edit, code, words) => {
  const link = (await start()).offer();
  const run = async () => {
    const flow = await open(link, editing(part, edit));
    await flow.accept();
    await flow.request();
  };
  await expect(run()).rejects.toMatchObject(failure(code, words));
});

describe('a sign-in', () => {
  test.each([
    [(query) => query.set('state', 'other'), 'forbidden', /different sign-in/],
    [(query) => query.set('iss', 'http://127.0.0.1/other'), 'forbidden', /is not from/],
    [(query) => query.delete('iss'), 'forbidden', /is not from/],
    [(query) => query.set('error', 'access_denied'), 'declined', /denied/],
    [(query) => query.set('code', 'other'), 'expired', /sign-in has expired/],
  ])('fails on a wrong answer (%#)', async (edit, code, words) => {
    const flow = await open((await start({ grant: 'authorization-code' })).offer());
    const { pending, redirectUrl } = await flow.signIn();
    const url = new URL(redirectUrl);
    edit(url.searchParams);
    await expect(flow.accept({ pending, redirectUrl: url.href })).rejects.toMatchObject(
      failure(code, words),
    );
  });

  test('is not sent to plain http on another host', async () => {
    const fetch = editing('oauth-authorization-server', (json) => {
      json.authorization_endpoint = json.authorization_endpoint.replace('127.0.0.1', 'localhost');
    });
    const flow = await open((await start({ grant: 'authorization-code' })).offer(), fetch);
    await expect(flow.signIn()).rejects.toMatchObject(failure('forbidden', /https/));
  });
});

describe('Credo', () => {
  let credo;
  beforeAll(async () => {
    credo = await startCredo();
  }, 60_000);
  afterAll(() => credo.close());

  test.each([
    { format: 'dc+sd-jwt' },
    { format: 'jwt_vc_json' },
    { format: 'dc+sd-jwt', batch: true },
    { format: 'dc+sd-jwt', transactionCode: true, dpop: true },
  ])('issues with %j', async (options) => {
    const { link, transactionCode } = await credo.offer(options);
    const flow = await open(link);
    if (transactionCode) {
      await expect(flow.accept({ transactionCode: '0000' })).rejects.toMatchObject(
        failure('invalid-input', /code is wrong, so/),
      );
    }
    await flow.accept({ transactionCode });
    const { credentials } = await flow.request();
    expect(parseCredential(credentials[0]).summary.format).toBe(options.format);
    expect(credentials.length > 1).toBe(options.batch === true);
  });

  test('defers', async () => {
    const { link, release } = await credo.offer({ deferred: true, dpop: true });
    const flow = await open(link);
    await flow.accept();
    const deferred = await flow.request();
    expect(await flow.collect(deferred)).toMatchObject({ transactionId: deferred.transactionId });
    release();
    await sleep(deferred.interval);
    expect((await flow.collect(deferred)).credentials).toHaveLength(1);
  }, 20_000);
});
