import { readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { withChecksum } from '../src/vault/header.ts';
import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { capture } from './support/camera.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approved } from './support/site.ts';

async function restore(page, text: string, password: string) {
  const file = { name: 'backup.json', mimeType: 'application/json', buffer: Buffer.from(text) };
  await page.locator('input[type=file]').setInputFiles(file);
  await page.getByLabel('Backup password').fill(password);
  await ui.press(page, 'Restore');
}

async function expectIdentities(page, names: string[]) {
  await ui.go(page, '/identities');
  for (const name of names) await expect(page.getByRole('link', { name })).toBeVisible();
}

test('a backup restores into an empty wallet and merges into a used one', async ({
  wallet,
  popup,
  site,
  launch,
}) => {
  await ui.newIdentity(popup, 'Old', 'Simple');
  await approved(wallet, site, 'storeCredential', { credential: await issueJwt(newIssuer()) });
  await ui.go(popup, '/identities');
  await expect(popup.getByText('2 new items that your recovery phrase cannot')).toBeVisible();
  await capture(popup, 'backup-reminder');

  const tab = await wallet.openTab();
  await ui.go(tab, '/settings/backup');
  await tab.getByLabel('Password', { exact: true }).fill(PASSWORD);
  const backup = await ui.downloaded(tab, 'Save backup');
  await capture(tab, 'backup');
  await expect(popup.getByText('that your recovery phrase cannot')).toHaveCount(0);
  await wallet.close();

  await test.step('into an empty wallet', async () => {
    const empty = await launch();
    const page = await empty.openTab();
    await ui.press(page, 'I have a backup file');
    const { checksum, ...fields } = JSON.parse(backup);
    for (const [text, password, message] of [
      [backup, 'not the password', 'not right'],
      [backup.slice(0, -200), PASSWORD, 'damaged'],
      [JSON.stringify(withChecksum({ ...fields, version: 99 })), PASSWORD, 'newer Tessera'],
    ]) {
      await restore(page, text, password);
      await expect(page.getByRole('alert')).toContainText(message);
    }
    await capture(page, 'restore');
    await restore(page, backup, PASSWORD);
    await expectIdentities(page, ['Old']);
    await empty.close();
  });

  await test.step('into one with another phrase', async () => {
    const used = await launch();
    await used.setUp({ password: 'another password' });
    const page = await used.openTab();
    await ui.newIdentity(page, 'Recent', 'Simple');
    await ui.go(page, '/settings/backup');
    await restore(page, backup, PASSWORD);
    await expect(page.getByText('Restored.')).toBeVisible();
    await expectIdentities(page, ['Old', 'Recent']);
    await ui.go(page, '/credentials');
    await expect(page.locator('.credential')).toHaveCount(1);

    await ui.follow(page, 'Membership');
    await ui.press(page, 'Delete');
    await ui.confirmDialog(page, 'Delete');
    await expect(page.getByText('No credentials yet')).toBeVisible();
    await ui.go(page, '/settings/backup');
    await restore(page, backup, PASSWORD);
    await expect(page.getByText('Not brought back')).toContainText('Credentials: Membership');
    await capture(page, 'merge-report');

    await page.getByLabel('Bring back what I deleted').check();
    await restore(page, backup, PASSWORD);
    await expect(page.getByText('Not brought back')).toHaveCount(0);
    await ui.go(page, '/credentials');
    await expect(page.locator('.credential')).toHaveCount(1);
  });
});

test('after a forgotten password, the phrase finds a DID and its rotated key', async ({
  launch,
  sandbox,
}) => {
  const wallet = await launch();
  const { phrase } = await wallet.setUp({ password: PASSWORD });
  let page = await wallet.openTab();
  const did = await ui.publishedIdentity(page, 'Work');
  await ui.follow(page, 'key-1');
  await ui.press(page, 'Rotate…');
  await ui.addToChanges(page);
  await ui.publish(page);
  await wallet.lock();

  await ui.press(page, 'Forgot your password?');
  await capture(page, 'start-over');
  await ui.confirmDialog(page, 'Start over');
  await expect(page.getByRole('heading', { name: 'Welcome to Tessera' })).toBeVisible();
  const typed = phrase.split(' ').map((word, index) => `${index + 1}. ${word.toUpperCase()}`);
  await wallet.setUp({ password: 'a new password', phrase: typed.join(' \n') });

  page = await wallet.openTab();
  await ui.go(page, '/settings/recovery');
  await page
    .getByRole('listitem')
    .filter({ hasText: 'local (IOTA)' })
    .getByRole('button', { name: 'Search' })
    .click();
  await expect(page.getByText('Found 1 identity.')).toBeVisible();
  await capture(page, 'recovery');

  const site = await wallet.context.newPage();
  await site.goto(sandbox.demoUrl);
  await ui.press(site, 'Sign in with Tessera');
  await (await wallet.approvalWindow()).getByRole('radio', { name: did.slice(-6) }).check();
  await wallet.approve();
  await expect(site.getByText(`Signed in as ${did}`)).toBeVisible();

  await test.step('the old password brings back what was set aside', async () => {
    await ui.go(page, '/settings/backup');
    await page.getByLabel('Earlier password').fill(PASSWORD);
    await ui.press(page, 'Bring it back');
    await expect(page.getByText('Restored.')).toBeInViewport();
    await capture(page, 'set-aside');
    await ui.openIdentity(page, 'Work');
  });
});

test('a wallet whose headers are both damaged says so, and can start over', async ({ wallet }) => {
  await wallet.lock();
  const page = await wallet.openTab();
  await page.evaluate(async () => {
    await chrome.storage.local.set({ header: 'damaged' });
    const opening = indexedDB.open('tessera');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction('entries', 'readwrite');
    transaction.objectStore('entries').put(new Uint8Array(8), 'header');
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    opening.result.close();
  });

  await page.reload();
  await expect(page.getByText('This wallet cannot be read')).toBeVisible();
  await capture(page, 'damaged');
  await ui.press(page, 'Restore my wallet…');
  await ui.confirmDialog(page, 'Start over');
  await expect(page.getByRole('button', { name: 'I have a recovery phrase' })).toBeVisible();
});

test('the keys outlive the loss of the database', async ({
  launch,
  launchSetUp,
  sandbox,
}, testInfo) => {
  const profile = testInfo.outputPath('profile');
  const signIn = async (wallet) => {
    const site = await wallet.context.newPage();
    await site.goto(sandbox.demoUrl);
    return (await approved(wallet, site, 'connect')).did;
  };
  const first = await launchSetUp({ profile });
  const did = await signIn(first);
  await first.close();

  rmSync(join(profile, 'Default', 'IndexedDB'), { recursive: true });
  const second = await launch({ profile, networks: undefined });
  await second.unlock(PASSWORD);
  const popup = await second.openPopup();
  const warning = popup.getByText('restored from their second copy');
  await expect(warning).toBeVisible();
  await ui.press(popup, 'Dismiss');
  await expect(warning).toHaveCount(0);
  expect(await signIn(second)).toBe(did);
});

test('a browser that is killed in the middle of a write publishes once', async ({
  launch,
  launchSetUp,
  sandbox,
}, testInfo) => {
  const profile = testInfo.outputPath('profile');
  const first = await launchSetUp({ profile });
  const popup = await first.openPopup();
  await ui.getFunds(popup);
  await ui.newIdentity(popup, 'Survivor');

  const sent = () =>
    sandbox.rebased.requests.filter(({ method }) => /executeTransaction/.test(method));
  sandbox.rebased.faults.dropRequest('iota_executeTransactionBlock', Infinity);
  await ui.press(popup, 'Publish…');
  await ui.press(popup, 'Publish');
  await expect.poll(() => sent().length).toBeGreaterThan(0);

  // The lock's target is the host name and the process id.
  const browserId = Number(readlinkSync(join(profile, 'SingletonLock')).split('-').at(-1));
  await Promise.all([first.context.waitForEvent('close'), process.kill(browserId, 'SIGKILL')]);
  sandbox.rebased.faults.clear();

  const second = await launch({ profile, networks: undefined });
  await second.unlock(PASSWORD);
  const reopened = await second.openPopup();
  await ui.openIdentity(reopened, 'Survivor');
  expect(await ui.identifier(reopened, 'DID')).toMatch(/^did:iota:/);
  expect(new Set(sent().map(({ params }) => params[0])).size, 'always the same bytes').toBe(1);
});
