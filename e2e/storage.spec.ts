import { hkdfSync } from 'node:crypto';
import { importAesKey, seal } from '../src/vault/aes-gcm.ts';
import { decodeHeader, encodeHeader } from '../src/vault/header.ts';
import { addAuthenticator } from './support/authenticator.ts';
import { capture } from './support/camera.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import { fillNewPassword } from './support/password.ts';
import * as ui from './support/popup.ts';
import { ask, contentScriptOf } from './support/site.ts';

const NEXT_PASSWORD = 'a better password';
const inWorker = ({ context }, work) => context.serviceWorkers()[0].evaluate(work);

test('a write that fails half way is told in plain words, and changes nothing', async ({
  wallet,
  popup,
}) => {
  await fillNewPassword(popup, PASSWORD, NEXT_PASSWORD);
  await inWorker(wallet, () => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, name) {
      if (name === 'header') throw new DOMException('', 'QuotaExceededError');
      return put.call(this, value, name);
    };
  });
  await ui.press(popup, 'Change password');
  await expect(popup.getByRole('alert')).toHaveText(
    'The password was not changed. The browser could not save the wallet. The disk is full: ' +
      'free some space and try again. What was saved before is kept.',
  );
  await capture(popup, 'disk-full');

  await wallet.stopWorker();
  await wallet.lock();
  await wallet.unlock(PASSWORD);
  const health = await popup.evaluate(() =>
    chrome.runtime.sendMessage({ method: 'wallet.health', params: {} }),
  );
  expect(health).toEqual({ result: { lost: 0, repaired: false } });
});

test('a database that will not open is named, until it opens', async ({ wallet }) => {
  await wallet.lock();
  const page = await wallet.context.newPage();
  await page.goto(`${wallet.extensionOrigin}/manifest.json`);
  await wallet.stopWorker();
  await page.evaluate(async () => {
    const opening = indexedDB.open('tessera', 2);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    opening.result.close();
  });

  const popup = await wallet.openPopup();
  await expect(popup.getByRole('heading', { name: 'Tessera cannot open' })).toBeVisible();
  await expect(popup.getByText('A newer Tessera has used its database')).toBeVisible();
  await capture(popup, 'cannot-open');
  await page.evaluate(() => void indexedDB.deleteDatabase('tessera'));
  await expect(popup.getByRole('heading', { name: 'Welcome back' })).toBeVisible();
});

test('content scripts are shut out of storage.local, or the person is told', async ({
  wallet,
  site,
}) => {
  const inContentScript = await contentScriptOf(wallet, site);
  const reading = `(async () => chrome.storage.local.get('header'))().then(() => 'read', String)`;
  expect(await inContentScript(reading)).toContain('not allowed');
  const manifest = await inWorker(wallet, () => chrome.runtime.getManifest());
  expect(Number(manifest.minimum_chrome_version), 'the first that can').toBeGreaterThanOrEqual(140);

  // A worker that is awake, and has not loaded the wallet yet.
  await wallet.stopWorker();
  await ask(site, 'getIdentity');
  await inWorker(wallet, () => {
    chrome.storage.local.setAccessLevel = () => Promise.reject(new Error('Not available'));
  });
  const popup = await wallet.openPopup();
  await expect(popup.getByText('could not shut the second copy')).toBeVisible();
  await capture(popup, 'storage-not-closed');
});

/** Adds a passkey, and stores it as release 0.1.0 did. */
async function addReleasedPasskey(page) {
  await addAuthenticator(page);
  await ui.go(page, '/settings/passkey');
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await page.evaluate(() => {
    const send = chrome.runtime.sendMessage;
    chrome.runtime.sendMessage = (message) => {
      window.secret ??= message.params.secret;
      return send(message);
    };
  });
  await ui.press(page, 'Add a passkey');
  await expect(page.getByText('A passkey unlocks this wallet')).toBeVisible();

  const found = await page.evaluate(async () => [
    window.secret,
    (await chrome.storage.session.get('unlocked')).unlocked.dataKey,
    (await chrome.storage.local.get('header')).header,
  ]);
  const [secret, dataKey, stored] = found.map((text) => Buffer.from(text, 'base64'));
  const name = 'tessera data key under a passkey';
  const key = await importAesKey(new Uint8Array(hkdfSync('sha256', secret, '', name, 32)));
  const sealedKey = Buffer.from(await seal(key, name, dataKey)).toString('base64');
  const header = decodeHeader(stored, Infinity);
  const { credentialId, salt } = header.passkey;

  await page.evaluate(
    async (bytes) => {
      const opening = indexedDB.open('tessera');
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const transaction = opening.result.transaction('entries', 'readwrite');
      transaction.objectStore('entries').put(Uint8Array.from(bytes), 'header');
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      opening.result.close();
    },
    [...encodeHeader({ ...header, passkey: { credentialId, salt, sealedKey } })],
  );
}

test('a passkey of release 0.1.0 is asked for at a password change, and works after it', async ({
  wallet,
  popup,
}) => {
  await addReleasedPasskey(popup);
  await fillNewPassword(popup, PASSWORD, NEXT_PASSWORD);
  await expect(popup.getByRole('checkbox', { name: 'Keep my passkey' })).toBeChecked();
  await capture(popup, 'keep-passkey');
  await ui.press(popup, 'Change password');
  await expect(popup.getByText('Password changed')).toBeVisible();

  await wallet.lock();
  await ui.press(popup, 'Use my passkey');
  await expect(popup.getByRole('heading', { name: 'Welcome back' })).toHaveCount(0);
});

test('a person who does without that passkey is told that it has ended', async ({ popup }) => {
  await addReleasedPasskey(popup);
  await fillNewPassword(popup, PASSWORD, NEXT_PASSWORD);
  await popup.getByRole('checkbox', { name: 'Keep my passkey' }).uncheck();
  await ui.press(popup, 'Change password');
  await expect(popup.getByText('Your passkey no longer unlocks')).toBeVisible();
  await capture(popup, 'passkey-ended');
});
