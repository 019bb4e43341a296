import decodeQR from 'qr/decode.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { toSeconds } from '../../../src/base/time.ts';
import { signJwt } from '../../../src/crypto/jwt.ts';
import { issue, presentCredential } from '../../../test/support/formats.ts';
import { newIssuer } from '../../../test/support/issuer.ts';
import { newWallet } from '../../../test/support/wallet.ts';
import { CARD_VCT } from './issuer.ts';
import { startDemoSite } from './server.ts';

const GRANT = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';

let site;
beforeAll(async () => {
  site = await startDemoSite({ port: 0, networks: [] });
});
afterAll(() => site.close());

async function post(path, body, headers = {}) {
  const response = await fetch(site.url + path, { method: 'POST', body, headers });
  const cookie = response.headers.get('set-cookie')?.split(';')[0];
  return { status: response.status, body: await response.json(), cookie };
}

/** What the page does on a click. */
async function show(kind) {
  const { body, cookie } = await post(`/api/${kind}`, '{}');
  const progress = async () => (await post(`/api/${kind}/progress`, '{}', { cookie })).body;
  return { ...body, progress };
}

async function take(wallet, link) {
  await wallet.credentialOffers.accept(
    'offer',
    await wallet.credentialOffers.resolve(link, site.url),
    {},
    site.url,
  );
}

async function walletWithCard() {
  const wallet = await newWallet();
  await take(wallet, (await show('offer')).link);
  return wallet;
}

async function share(wallet, link, changes = {}) {
  const request = await wallet.verifierRequests.resolve({ link }, site.url);
  const [{ id }] = await wallet.credentials.list();
  const selection = [{ partId: 'card', credentialId: id, claims: [0] }];
  return wallet.verifierRequests.share({ ...request, ...changes }, selection, site.url);
}

describe('the offer', () => {
  async function redeem(link) {
    const offer = await (
      await fetch(new URL(link).searchParams.get('credential_offer_uri'))
    ).json();
    return post('/token', new URLSearchParams({ grant_type: GRANT, ...offer.grants[GRANT] }));
  }

  async function newAccessToken() {
    return (await redeem((await show('offer')).link)).body.access_token;
  }

  async function newProof({ jwk, typ = 'openid4vci-proof+jwt', ...claims } = {}) {
    const holder = newIssuer('P-256');
    const nonce = (await post('/nonce')).body.c_nonce;
    const payload = { aud: site.url, iat: toSeconds(Date.now()), nonce, ...claims };
    return signJwt(holder, { typ, jwk: jwk ?? holder.publicJwk }, payload);
  }

  function askForCard(accessToken, proof) {
    const body = JSON.stringify({ credential_configuration_id: 'card', proofs: { jwt: [proof] } });
    return post('/credential', body, { authorization: `Bearer ${accessToken}` });
  }

  test('puts a card in the wallet, and the page learns of it', async () => {
    const [wallet, offer] = [await newWallet(), await show('offer')];
    expect(await offer.progress()).toEqual({ state: 'waiting' });

    await take(wallet, offer.link);
    expect(await wallet.credentials.list()).toMatchObject([
      { title: 'Demo library card', issuerName: 'Harbour Library', standing: 'valid' },
    ]);
    expect(await offer.progress()).toEqual({ state: 'done' });
  });

  test('has a code that serves once', async () => {
    const { link } = await show('offer');
    await take(await newWallet(), link);
    expect(await redeem(link)).toMatchObject({ status: 400, body: { error: 'invalid_grant' } });
  });

  test.each([
    ['a wrong nonce', { nonce: 'made up' }, 'invalid_nonce'],
    ['another audience', { aud: 'https://other.example' }, 'invalid_proof'],
    ['another type', { typ: 'JWT' }, 'invalid_proof'],
    ['a key that did not sign it', { jwk: newIssuer('P-256').publicJwk }, 'invalid_proof'],
  ])('refuses a proof with %s, and then takes a sound one', async (_, fault, error) => {
    const token = await newAccessToken();
    expect((await askForCard(token, await newProof(fault))).body).toEqual({ error });
    expect((await askForCard(token, await newProof())).status).toBe(200);
  });

  test('takes neither an access token nor a proof twice', async () => {
    const [token, proof] = [await newAccessToken(), await newProof()];
    expect((await askForCard(token, proof)).status).toBe(200);
    expect((await askForCard(token, await newProof())).status).toBe(401);
    expect((await askForCard(await newAccessToken(), proof)).body.error).toBe('invalid_nonce');
  });
});

describe('the request', () => {
  test('gets the card number alone, once, and only for the page that asked', async () => {
    const [wallet, request] = [await walletWithCard(), await show('request')];
    await share(wallet, request.link);
    await expect(share(wallet, request.link)).rejects.toThrow();

    const claims = { card_number: expect.stringMatching(/^HL-\d{6}$/) };
    expect(await request.progress()).toEqual({ state: 'done', claims });
    expect((await post('/api/request/progress', '{}')).status).toBe(404);
  });

  test.each([
    ['nonce', { nonce: 'another nonce' }],
    ['audience', { audience: 'redirect_uri:https://other.example/answer' }],
  ])('refuses a presentation with a wrong %s', async (_, changes) => {
    const [wallet, request] = [await walletWithCard(), await show('request')];
    await expect(share(wallet, request.link, changes)).rejects.toThrow();
    expect(await request.progress()).toMatchObject({ state: 'failed' });
  });

  test('refuses a card that comes with no key binding', async () => {
    const request = await show('request');
    const [card] = await (await walletWithCard()).credentials.export();
    const state = new URL(request.link).searchParams.get('state');
    const answer = new URLSearchParams({ state, vp_token: JSON.stringify({ card: [card] }) });
    expect((await post('/answer', answer)).status).toBe(400);
    expect(await request.progress()).toMatchObject({ state: 'failed' });
  });

  test('refuses a card from another issuer', async () => {
    const { link, progress } = await show('request');
    const { client_id, nonce, state } = Object.fromEntries(new URL(link).searchParams);
    const [holder, now] = [newIssuer('P-256'), Date.now()];
    const issued = await issue('dc+sd-jwt', {
      issuer: newIssuer(),
      type: CARD_VCT,
      confirmation: { jwk: holder.publicJwk },
      claims: { card_number: 'HL-000000' },
      selective: [],
      now,
    });
    const card = await presentCredential(issued, {
      holder,
      audience: client_id,
      nonce,
      now,
      disclose: [],
    });
    await post(
      '/answer',
      new URLSearchParams({ state, vp_token: JSON.stringify({ card: [card] }) }),
    );
    expect((await progress()).reason).toBe('That is not one of our library cards.');
  });

  test('tells the page when the person declines', async () => {
    const [{ verifierRequests }, { link, progress }] = [await newWallet(), await show('request')];
    await verifierRequests.refuse(await verifierRequests.resolve({ link }, site.url), site.url);
    expect(await progress()).toEqual({ state: 'failed', reason: 'The wallet shared nothing.' });
  });
});

test.each(['offer', 'request'])('the QR code of the %s holds its link', async (kind) => {
  const { link, qrCode } = await show(kind);
  const picture = paint(atob(qrCode.split(',')[1]));
  expect(picture.width).toBeGreaterThanOrEqual(200);
  expect(decodeQR(picture)).toBe(link);
});

/** Draws the squares of the SVG at the size that it states. */
function paint(svg) {
  const [width, side] = /width="(\d+)".*?viewBox="0 0 (\d+)/.exec(svg).slice(1).map(Number);
  const dark = new Set(svg.match(/M\d+ \d+/g));
  const moduleAt = (pixel) => Math.floor((pixel * side) / width);
  const data = new Uint8Array(width * width * 3).map((_, index) => {
    const pixel = Math.floor(index / 3);
    return dark.has(`M${moduleAt(pixel % width)} ${moduleAt(Math.floor(pixel / width))}`) ? 0 : 255;
  });
  return { width, height: width, data };
}
