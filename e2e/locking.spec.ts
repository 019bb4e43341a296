import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { addAuthenticator } from './support/authenticator.ts';
import { capture } from './support/camera.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import { fillNewPassword } from './support/password.ts';
import * as ui from './support/popup.ts';
import { approved } from './support/site.ts';

const lockScreen = (page) => page.getByRole('heading', { name: 'Welcome back' });

test('a passkey unlocks, also after the password has changed', async ({ wallet }) => {
  const page = await wallet.openTab();
  const authenticator = await addAuthenticator(page);

  await ui.go(page, '/settings/passkey');
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await ui.press(page, 'Add a passkey');
  await expect(page.getByText('A passkey unlocks this wallet')).toBeVisible();

  await fillNewPassword(page, PASSWORD, 'a better password');
  await capture(page, 'change-password');
  await ui.press(page, 'Change password');
  await expect(page.getByText('Password changed')).toBeVisible();

  await wallet.lock();
  await expect(wallet.unlock(PASSWORD)).rejects.toThrow('That password is not right.');
  await capture(page, 'locked-with-passkey');
  await ui.press(page, 'Use my passkey');
  await expect(lockScreen(page)).toHaveCount(0);

  await wallet.lock();
  await authenticator.stopVerifying();
  await ui.press(page, 'Use my passkey');
  await expect(page.getByRole('alert')).toContainText('not confirmed');
  await wallet.unlock('a better password');
});

test('locking the computer locks the wallet and clears what is on show', async ({
  wallet,
  popup,
}) => {
  await ui.go(popup, '/settings/phrase');
  await popup.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await popup.keyboard.press('Enter');
  const phrase = popup.getByRole('list', { name: 'Recovery phrase' });
  await expect(phrase).toBeVisible();

  const [worker] = wallet.context.serviceWorkers();
  const inMemory = () => worker.evaluate(() => chrome.storage.session.getBytesInUse('unlocked'));
  expect(await inMemory()).toBeGreaterThan(0);
  await worker.evaluate(() => chrome.idle.onStateChanged.dispatch('locked'));
  await expect(lockScreen(popup)).toBeVisible();
  expect(await inMemory()).toBe(0);

  await wallet.unlock(PASSWORD);
  await expect(lockScreen(popup)).toHaveCount(0);
  await expect(phrase).toHaveCount(0);
});

test('nothing secret or personal can be found in the profile', async ({
  launch,
  sandbox,
}, testInfo) => {
  const profile = testInfo.outputPath('profile');
  const wallet = await launch({ profile });
  const { phrase } = await wallet.setUp({ password: PASSWORD });
  const [key, claim, control] = [0, 1, 2].map(() => randomBytes(32).toString('hex'));
  const page = await wallet.openTab();

  await ui.getFunds(page);
  await ui.newIdentity(page, `Named ${claim.slice(0, 20)}`);
  await ui.follow(page, 'Add key');
  await page.getByRole('radio', { name: 'Use a key that I have' }).check();
  await page.getByLabel('Private key').fill(key);
  await ui.addToChanges(page);
  await ui.publish(page);
  const dids = [await ui.identifier(page, 'DID')];
  await ui.newIdentity(page, 'Tangled', 'Public', 'did:iota on local (Tangle)');
  await ui.publish(page);
  dids.push(await ui.identifier(page, 'DID'));

  const site = await wallet.context.newPage();
  await site.goto(sandbox.demoUrl);
  dids.push((await approved(wallet, site, 'connect')).did);
  const credential = await issueJwt(newIssuer(), { vc: { credentialSubject: { note: claim } } });
  await approved(wallet, site, 'storeCredential', { credential });
  await ui.go(page, '/credentials');
  await page.locator('.credential').click();
  await expect(page.getByText(claim).first()).toBeVisible();
  await page.evaluate((value) => chrome.storage.local.set({ control: value }), control);
  await wallet.close();

  const files = readdirSync(profile, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => ({ name: relative(profile, path), bytes: readFileSync(path) }));
  const filesWith = (text: string) => {
    const forms = [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(Buffer.from(text).toString('hex')),
    ];
    return files
      .filter(({ bytes }) => forms.some((form) => bytes.includes(form)))
      .map(({ name }) => name);
  };

  expect(filesWith(control), 'the search finds what is stored in the clear').not.toEqual([]);
  const secrets = [
    PASSWORD,
    phrase.split(' ').slice(0, 3).join(' '),
    key,
    Buffer.from(key, 'hex').toString('base64url').slice(0, 40),
    Buffer.from(key, 'hex').toString('base64').slice(0, 40),
    claim.slice(0, 20),
    credential.slice(-40),
    ...dids.map((did) => did.slice(-30)),
  ];
  for (const secret of secrets) expect.soft(filesWith(secret), secret).toEqual([]);
  expect(files.filter(({ bytes }) => bytes.includes(Buffer.from(key, 'hex')))).toEqual([]);
});
