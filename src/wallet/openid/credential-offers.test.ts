import { expect, onTestFinished, test } from 'vitest';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import { startSpecIssuer } from '../../../test/support/openid-issuer.ts';
import { newWallet } from '../../../test/support/wallet.ts';
import { TesseraError } from '../../base/errors.ts';
import { HOUR, MINUTE } from '../../base/time.ts';
import { KEYS } from '../../keys/vault-storage.ts';

const SITE = 'http://localhost';
const QUERY = {
  credentials: [
    { id: 'card', format: 'dc+sd-jwt', meta: { vct_values: ['https://library.example/card'] } },
  ],
};

async function offered(options) {
  const issuer = await startSpecIssuer(options);
  onTestFinished(() => issuer.close());
  const outage = { isOn: false };
  const wallet = await newWallet({
    fetch: (url, init) =>
      outage.isOn && url.endsWith('/credential')
        ? Promise.reject(new TypeError('Down'))
        : loopbackFetch(url, init),
  });
  const offer = await wallet.credentialOffers.resolve(issuer.offer(), SITE);
  return {
    wallet,
    issuer,
    outage,
    accept: () => wallet.credentialOffers.accept('offer', offer, {}, SITE),
  };
}

test('a failed request leaves no keys behind, and goes on without a second code', async () => {
  const { wallet, outage, accept } = await offered({ batchSize: 3 });
  const keyCount = async () => (await wallet.vault.list(KEYS)).length;
  const before = await keyCount();

  outage.isOn = true;
  await expect(accept()).rejects.toMatchObject({ code: 'unreachable' });
  expect(await wallet.credentials.list()).toEqual([]);
  outage.isOn = false;
  await accept();
  await accept();

  wallet.time.offset = 2 * HOUR;
  await wallet.catchUp();
  expect(await wallet.credentials.list()).toHaveLength(1);
  expect(await keyCount()).toBe(before + 3);
});

test('a deferred credential that could not be saved is saved later', async () => {
  const { wallet, issuer, accept } = await offered({ deferred: true });
  await accept();
  issuer.release();
  wallet.time.offset = MINUTE;

  wallet.credentials.keep = () => Promise.reject(new TesseraError('storage', 'The disk is full.'));
  await expect(wallet.credentialOffers.catchUp()).rejects.toMatchObject({ code: 'storage' });
  await wallet.restarted().credentialOffers.catchUp();
  expect(await wallet.credentials.list()).toHaveLength(1);
});

test('once each copy has been seen, a new verifier is said to be able to recognise one', async () => {
  const { wallet, accept } = await offered({ batchSize: 2 });
  await accept();
  const [{ id }] = await wallet.credentials.list();
  const query = await wallet.presentations.parseQuery(QUERY);
  const isFlagged = async (verifier) =>
    JSON.stringify(await wallet.presentations.answer(query, verifier)).includes(
      '"seenElsewhere":true',
    );
  const copyShownTo = async (audience) =>
    (await wallet.presentations.presentByHand(id, { audience, nonce: 'n', disclose: [] })).split(
      '~',
    )[0];

  const first = await copyShownTo('first');
  expect(await isFlagged('second')).toBe(false);
  expect(await copyShownTo('second')).not.toBe(first);
  expect(await copyShownTo('first')).toBe(first);
  expect([await isFlagged('first'), await isFlagged('third')]).toEqual([false, true]);
});
