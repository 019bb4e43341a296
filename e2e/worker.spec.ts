import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approved, ask } from './support/site.ts';

/** The chunks that the worker has evaluated, as its loader records them. */
async function evaluated({ context }) {
  const names = await context
    .serviceWorkers()[0]
    .evaluate(() => Object.keys(chunks).filter((name) => chunks[name].exports));
  return names.map((name) => name.replace(/^(own|vendor)-|\.js$/g, '')).sort();
}

const HEAVY =
  /rdf|issuance|presentation|^dist|replay|writes|in-worker|trail|tangle|client|x509|match/;

test.use({ withEthereum: true });

test('a wake evaluates only what it needs', async ({ wallet, site }) => {
  const { did } = await approved(wallet, site, 'connect');
  await wallet.stopWorker();
  expect(await ask(site, 'getIdentity')).toEqual({ did });
  expect(await evaluated(wallet)).toEqual(['background']);

  const popup = await wallet.openPopup();
  await approved(wallet, site, 'storeCredential', { credential: await issueJwt(newIssuer()) });
  await ui.go(popup, '/credentials');
  await expect(popup.getByText('Membership')).toBeVisible();
  expect((await evaluated(wallet)).filter((name) => HEAVY.test(name))).toEqual([]);

  await ui.go(popup, '/funds');
  await popup.getByLabel('Network').selectOption({ label: 'tst (Stardust)' });
  await expect(popup.getByText('0 TST', { exact: true })).toBeVisible();
  expect((await evaluated(wallet)).filter((name) => HEAVY.test(name))).toEqual(['stardust-client']);

  await popup.close();
  await wallet.lock();
  await wallet.stopWorker();
  expect(await ask(site, 'getIdentity')).toBeNull();
});
