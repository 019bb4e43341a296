import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approveAs, approved, ask } from './support/site.ts';

test('each action names what it ends, and a stranded card says so', async ({
  wallet,
  popup,
  site,
}) => {
  const did = await ui.publishedIdentity(popup, 'Work');
  const order = { format: 'dc+sd-jwt', type: 'Diploma', subject: did, claims: { degree: 'BA' } };
  await approved(wallet, site, 'connect');
  await approved(
    wallet,
    site,
    'storeCredential',
    await approved(wallet, site, 'issueCredential', order),
  );
  await approved(wallet, site, 'storeCredential', {
    credential: await issueJwt(newIssuer(), { sub: did }),
  });
  const signingIn = ask(site, 'authenticate', { nonce: 'nonce' });
  await approveAs(wallet, 'Work');
  await signingIn;

  const { host } = new URL(site.url());
  const said = popup.getByRole('group', { name: 'Consequences' });
  const STRANDED = /cannot be presented afterwards.*: Diploma\./;

  await ui.follow(popup, 'key-1');
  await ui.press(popup, 'Rotate…');
  await expect(said).toContainText(STRANDED);
  await expect(said).toContainText('you can still present: Membership.');
  await capture(popup, 'rotate-consequences');
  await ui.addToChanges(popup);
  await ui.press(popup, 'Publish…');
  await expect(said.last()).toContainText(STRANDED);
  await ui.confirmWrite(popup, 'Publish');

  await ui.go(popup, '/credentials');
  await expect(popup.locator('.credential')).toHaveCount(2);
  await expect(popup.locator('.credential', { hasText: 'Cannot be presented' })).toContainText(
    'Diploma',
  );
  await capture(popup, 'stranded-list');
  await ui.follow(popup, 'Diploma');
  await expect(popup.getByText('Ask its issuer for a new one.')).toBeVisible();
  await expect(popup.getByRole('link', { name: 'Present…' })).toHaveCount(0);
  await capture(popup, 'stranded-card');

  await ui.openIdentity(popup, 'Work');
  await ui.follow(popup, 'Manage');
  await ui.press(popup, 'Remove from this wallet');
  await expect(said).toContainText(`are disconnected: ${host}.`);
  await capture(popup, 'remove-consequences');
  await ui.confirmDialog(popup, 'Cancel');
  await popup.getByRole('button', { name: /^Delete/ }).click();
  await expect(said).toContainText('credentials issued to this identity: Membership.');
  await expect(said).toContainText(`sign in as this identity at: ${host}.`);
  await capture(popup, 'delete-consequences');
});
