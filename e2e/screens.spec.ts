import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { capture } from './support/camera.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approveAs, approved, ask, queryFor } from './support/site.ts';

// Visits every screen. The pictures are left in test-results/screens for a person to look at.

const SOMEONE = `0x${'5c'.repeat(32)}`;
const IN_A_WEEK = Math.floor(Date.now() / 1000) + 7 * 86_400;

async function captureApproval(wallet, name) {
  const window = await wallet.approvalWindow();
  await expect(window.locator('[data-decision="decline"]')).toBeVisible();
  await expect(window.getByText('has a request', { exact: true })).toHaveCount(0);
  for (const button of await window.locator('[data-decision]').all())
    await expect(button).toBeEnabled();
  await capture(window, name);
}

test('first run', async ({ launch }) => {
  const wallet = await launch();
  await capture(await wallet.openPopup(), 'popup-not-set-up');

  const tab = await wallet.openTab();
  await tab.setViewportSize({ width: 900, height: 760 });
  await capture(tab, 'welcome');
  await ui.press(tab, 'I have a recovery phrase');
  await tab.getByLabel('Recovery phrase').fill('apple banana cheery');
  await ui.press(tab, 'Continue');
  await expect(tab.getByRole('alert')).toContainText('Word 3, "cheery"');
  await capture(tab, 'restore');

  await ui.press(tab, 'Back');
  await ui.press(tab, 'Create a new wallet');
  await expect(tab.getByRole('listitem')).toHaveCount(12);
  const words = await tab.getByRole('listitem').allInnerTexts();
  await capture(tab, 'phrase');
  await ui.press(tab, 'I have written them down');
  for (const field of await tab.getByRole('textbox').all()) await field.fill('wrong');
  await ui.press(tab, 'Continue');
  await expect(tab.getByRole('alert')).toContainText('is not word');
  await capture(tab, 'confirm-phrase');

  for (const label of await tab.getByText(/^Word \d+$/).allInnerTexts()) {
    await ui.fill(tab, label, words[Number(label.split(' ')[1]) - 1]);
  }
  await ui.press(tab, 'Continue');
  await tab.getByLabel('New password').fill(PASSWORD);
  await tab.getByLabel('Repeat it').fill(PASSWORD);
  await capture(tab, 'password');
  await ui.press(tab, 'Finish');
  await expect(tab.getByText('Your wallet is ready')).toBeVisible();
  await capture(tab, 'ready');
  await ui.press(tab, 'Open my wallet');
  await capture(tab, 'tab');
});

test('an empty wallet, and settings', async ({ wallet, popup }) => {
  const routes = [
    'identities',
    'credentials',
    'sites',
    'sites/activity',
    'settings',
    'settings/passkey',
    'settings/timestamps',
    'settings/networks',
  ];
  for (const route of routes) {
    await ui.go(popup, `/${route}`);
    await capture(popup, `empty-${route.replace('/', '-')}`);
  }
  await ui.press(popup, 'Add or import');
  await capture(popup, 'add-network');

  await ui.go(popup, '/settings/phrase');
  await popup.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await ui.press(popup, 'Show phrase');
  await expect(popup.getByRole('listitem')).toHaveCount(12);
  await capture(popup, 'show-phrase');

  await wallet.lock();
  await expect(popup.getByText('Welcome back')).toBeVisible();
  await capture(popup, 'locked');
});

test('identities and funds', async ({ popup, sandbox }) => {
  await ui.newIdentity(popup, 'A personal identity with a name that goes on and on', 'Simple');
  await capture(popup, 'simple-identity');
  await ui.go(popup, '/identities/new');
  await capture(popup, 'new-identity');

  await ui.newIdentity(popup, 'Work');
  await ui.follow(popup, 'Add key');
  await capture(popup, 'add-key');
  await ui.addToChanges(popup);
  await ui.follow(popup, 'Add service');
  await ui.fill(popup, 'Address', 'https://work.example');
  await capture(popup, 'add-service');
  await ui.addToChanges(popup);
  await capture(popup, 'unpublished');

  await ui.press(popup, 'Publish…');
  await expect(popup.getByText('Get free test funds')).toBeVisible();
  await capture(popup, 'review-without-funds');
  await ui.press(popup, 'Get free test funds');
  await expect(popup.getByText('You pay at most')).toBeVisible();
  await capture(popup, 'review');
  sandbox.rebased.faults.dropRequest('iota_executeTransactionBlock', Infinity);
  await ui.press(popup, 'Publish');
  await expect(popup.getByText('will be sent again')).toBeVisible();
  await capture(popup, 'under-way');
  sandbox.rebased.faults.clear();
  await expect(popup.getByText('The ledger has confirmed it.')).toBeVisible();
  await capture(popup, 'confirmed');
  await ui.press(popup, 'Done');
  await capture(popup, 'identity');
  const did = await ui.identifier(popup, 'DID');

  await ui.follow(popup, 'key-1');
  await capture(popup, 'key');
  await ui.press(popup, 'Rotate…');
  await capture(popup, 'rotate');
  await ui.addToChanges(popup);
  await ui.follow(popup, '1 change');
  await capture(popup, 'draft');

  for (const screen of ['Other names', 'History', 'Manage']) {
    await ui.openIdentity(popup, 'Work');
    await ui.follow(popup, screen);
    await capture(popup, screen.toLowerCase().replace(' ', '-'));
  }

  await ui.openIdentity(popup, 'Work');
  await ui.follow(popup, 'Control');
  await ui.follow(popup, 'Hand over');
  await ui.fill(popup, 'New controller', SOMEONE);
  await ui.press(popup, 'Review');
  await expect(popup.getByText('You pay at most')).toBeVisible();
  await capture(popup, 'hand-over');

  await ui.openIdentity(popup, 'Work');
  await ui.follow(popup, 'Control');
  await ui.follow(popup, 'Change controllers');
  await ui.press(popup, 'Add a controller');
  await ui.fill(popup, 'Address', SOMEONE);
  await popup.getByLabel('Votes needed for a change').fill('2');
  await capture(popup, 'change-controllers');
  await ui.press(popup, 'Review');
  await ui.confirmWrite(popup, 'Change control');
  await ui.openIdentity(popup, 'Work');
  await ui.publish(popup, 'Propose');
  await ui.follow(popup, 'Control');
  await capture(popup, 'control');

  await ui.go(popup, '/identities/look-up');
  await ui.fill(popup, 'DID', did);
  await ui.press(popup, 'Look up');
  await expect(popup.getByText('Open in this wallet')).toBeVisible();
  await capture(popup, 'look-up');

  for (const route of ['funds', 'funds/0/receive', 'funds/0/send', 'identities']) {
    await ui.go(popup, `/${route}`);
    await capture(popup, route.replace('/0/', '-'));
  }

  sandbox.rebased.faults.dropRequest('*', Infinity);
  await ui.openIdentity(popup, 'Work');
  await expect(popup.getByText('may be out of date')).toBeVisible();
  await capture(popup, 'identity-offline');
  await ui.go(popup, '/funds');
  await capture(popup, 'funds-offline');
});

test('sites and credentials', async ({ wallet, popup, site }) => {
  const did = await ui.publishedIdentity(popup, 'Work');
  await ui.press(site, 'Sign in with Tessera');
  await captureApproval(wallet, 'approve-sign-in');
  await approveAs(wallet, 'Work');
  await ui.press(site, 'Get a library card');
  await captureApproval(wallet, 'approve-credential');
  await wallet.approve();
  await ui.press(site, 'Enter the reading room');
  await captureApproval(wallet, 'approve-presentation');
  await wallet.approve();
  await expect(site.getByText('Welcome in.')).toBeVisible();
  await capture(site, 'demo-site');

  const updates = [{ kind: 'setAlsoKnownAs', alsoKnownAs: ['https://library.example/readers/42'] }];
  const declined = {
    update: ['requestUpdate', { updates }],
    'no-match': ['requestPresentation', { query: queryFor('DrivingLicence'), nonce: 'n' }],
  };
  for (const [name, [method, params]] of Object.entries(declined)) {
    const answer = ask(site, method, params);
    await expect((await wallet.approvalWindow()).getByText(/at most|that fits/)).toBeVisible();
    await captureApproval(wallet, `approve-${name}`);
    await wallet.decline();
    await answer;
  }

  const samples = [
    ['RailPass', 'Coastal Railways', { zones: ['A', 'B'], firstClass: false }, IN_A_WEEK],
    ['DegreeCredential', 'Northern Institute of Technology', { degree: { name: 'Geology' } }],
  ];
  for (const [type, name, credentialSubject, exp] of samples) {
    const issuer = newIssuer();
    const vc = {
      type: ['VerifiableCredential', type],
      issuer: { id: issuer.did, name },
      credentialSubject,
    };
    const credential = await issueJwt(issuer, { sub: did, nbf: 1_750_000_000, exp, vc });
    await approved(wallet, site, 'storeCredential', { credential });
  }

  await ui.go(popup, '/credentials');
  await expect(popup.getByRole('listitem')).toHaveCount(3);
  await capture(popup, 'credentials');
  await ui.follow(popup, 'Rail pass');
  await capture(popup, 'credential');
  await ui.follow(popup, 'Present…');
  await ui.fill(popup, 'Audience', 'https://inspector.example');
  await ui.fill(popup, 'Nonce', '4711');
  await capture(popup, 'present');
  await ui.press(popup, 'Sign presentation');
  await capture(popup, 'presented');

  for (const route of ['sites', 'sites/activity']) {
    await ui.go(popup, `/${route}`);
    await capture(popup, route.replace('/', '-'));
  }

  await wallet.lock();
  const answer = ask(site, 'authenticate', { nonce: 'n' });
  await captureApproval(wallet, 'approve-locked');
  await wallet.decline();
  await answer;
});
