import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approvalWindows, approved, ask, queryFor } from './support/site.ts';

const DECLINED = { error: { code: 'declined', message: 'The request was declined.' } };

test('a worker stop during an approval loses nothing', async ({ wallet, site }) => {
  const worker = wallet.context.serviceWorkers()[0];
  await worker.evaluate(() => (self.markOfThisRun = true));

  const answer = ask(site, 'authenticate', { nonce: 'across-a-stop' });
  const window = await wallet.approvalWindow();
  await expect(window.getByRole('button', { name: 'Sign in' })).toBeEnabled();
  await wallet.stopWorker();
  await wallet.stopWorker();
  expect(approvalWindows(wallet)).toEqual([window]);
  await wallet.approve();

  const { token } = await answer;
  expect(JSON.parse(Buffer.from(token.split('.')[1], 'base64url')).nonce).toBe('across-a-stop');
  expect(await worker.evaluate(() => self.markOfThisRun), 'a new worker').toBeUndefined();
});

test('closing the window declines, also after a worker stop', async ({ wallet, site }) => {
  const first = ask(site, 'connect');
  await (await wallet.approvalWindow()).close();
  expect(await first).toEqual(DECLINED);

  const second = ask(site, 'connect');
  const window = await wallet.approvalWindow();
  await wallet.stopWorker();
  await window.close();
  expect(await second).toEqual(DECLINED);
  expect(await ask(site, 'getIdentity')).toBeNull();
});

test('a site has one request at a time, and it dies with the page', async ({ wallet, site }) => {
  ask(site, 'connect').catch(() => undefined);
  const window = await wallet.approvalWindow();
  expect(await ask(site, 'authenticate', { nonce: 'n' })).toMatchObject({
    error: { code: 'busy' },
  });

  await Promise.all([window.waitForEvent('close'), site.reload()]);
  expect(await approved(wallet, site, 'connect')).toEqual({
    did: expect.stringMatching(/^did:key:/),
  });
});

test('connections are remembered, separate, and end', async ({ wallet, site, popup }) => {
  await site.evaluate(() => {
    window.seen = [];
    window.identity.on('identityChanged', (identity) => window.seen.push(identity));
  });
  const { did } = await approved(wallet, site, 'connect');
  expect(await ask(site, 'connect')).toEqual({ did });
  expect(await ask(site, 'getIdentity')).toEqual({ did });
  expect(await site.evaluate(() => window.seen)).toEqual([{ did }]);

  await wallet.lock();
  expect(await ask(site, 'getIdentity')).toBeNull();
  const again = ask(site, 'connect');
  await wallet.approvalWindow();
  await wallet.unlock(PASSWORD);
  expect(await again, 'unlocking is all that a connected site needs').toEqual({ did });

  await ui.go(popup, '/sites');
  await ui.press(popup, 'Disconnect');
  await expect(popup.getByText('No connected sites')).toBeVisible();
  await expect.poll(() => ask(site, 'getIdentity').catch(() => 'reloading')).toBeNull();
});

test('a site cannot tell "no match" or "not set up" from a refusal', async ({
  wallet,
  site,
  launch,
  sandbox,
}) => {
  const request = { query: queryFor('PassportCredential'), nonce: 'n' };
  const noMatch = ask(site, 'requestPresentation', request);
  await expect((await wallet.approvalWindow()).getByText('no credential that fits')).toBeVisible();
  await wallet.decline();
  expect(await noMatch).toEqual(DECLINED);

  const fresh = await launch();
  const page = await fresh.context.newPage();
  await page.goto(sandbox.demoUrl);
  expect(await ask(page, 'getIdentity')).toBeNull();
  const notSetUp = ask(page, 'requestPresentation', request);
  await expect((await fresh.approvalWindow()).getByText('Set up Tessera')).toBeVisible();
  await fresh.decline();
  expect(await notSetUp).toEqual(DECLINED);
});

test('bad requests are refused with the cause, and open no window', async ({ wallet, site }) => {
  const issuer = newIssuer();
  const expired = await issueJwt(issuer, { exp: 1_000_000_000 });
  const forged = await issueJwt({ ...newIssuer(), did: issuer.did, kid: issuer.kid });
  const cases = [
    ['authenticate', {}, '"nonce" is missing'],
    ['authenticate', { nonce: 7 }, 'at "nonce", expected string'],
    ['authenticate', 'nonce', 'expected an object'],
    ['storeCredential', { credential: 'hello' }, 'not a JWT'],
    ['storeCredential', { credential: expired }, 'The credential expired on 2001-09-09'],
    ['storeCredential', { credential: forged }, 'signature does not match'],
    ['storeCredential', { credential: 'x'.repeat(2.5 * 2 ** 20) }, 'larger than 2 MB'],
    ['storeCredential', { credential: 'x'.repeat(4 * 2 ** 20) }, 'larger than 3 MB'],
    ['requestPresentation', { query: { credentials: [] }, nonce: 'n' }, 'not valid DCQL'],
    ['requestUpdate', { updates: [{ kind: 'deleteMethod', fragment: 'k' }] }, 'may ask only for'],
  ];

  for (const [method, params, cause] of cases) {
    expect(await ask(site, method, params)).toEqual({
      error: { code: 'invalid-request', message: expect.stringContaining(cause) },
    });
  }
  const updates = [{ kind: 'deleteService', fragment: 's' }];
  expect(await ask(site, 'requestUpdate', { updates })).toMatchObject({
    error: { code: 'not-connected' },
  });
  expect(approvalWindows(wallet)).toEqual([]);
});

test('a credential that only the ledger can expose is refused in the window', async ({
  wallet,
  site,
  sandbox,
}) => {
  const did = `did:iota:${sandbox.rebased.network.chainId}:0x${'ab'.repeat(32)}`;
  const credential = await issueJwt({ ...newIssuer(), did, kid: `${did}#key-1` });

  const answer = ask(site, 'storeCredential', { credential });
  await expect(
    (await wallet.approvalWindow()).getByText('This DID is not on local.'),
  ).toBeVisible();
  await wallet.decline();
  expect(await answer).toEqual({
    error: { code: 'invalid-request', message: expect.stringContaining('not on local') },
  });
});
