import { createResolver, verify } from '../src/index.ts';
import { startWebsite } from '../test/support/web.ts';
import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approveAs, ask } from './support/site.ts';

test('a did:web is saved, uploaded and checked', async ({ wallet, popup, site, sandbox }) => {
  const website = await startWebsite();
  await ui.go(popup, '/identities/new');
  await popup.bringToFront();
  await ui.fill(popup, 'Name', 'Home page');
  await popup.getByRole('radio', { name: 'Website' }).check();
  await ui.fill(popup, 'Domain', `${website.url}/me`);
  await capture(popup, 'web-new');
  await ui.press(popup, 'Create');
  const did = await ui.identifier(popup, 'DID');
  await expect(popup.getByText('Could not check')).toBeVisible();

  await ui.allowHost(popup, website.url);
  await ui.openIdentity(popup, 'Home page');
  await ui.addService(popup, 'blog', 'https://blog.example');
  await ui.press(popup, 'Publish…');
  await expect(popup.getByText('Out of date')).toBeVisible();
  await capture(popup, 'web-hosting');

  website.pages['/me/did.json'] = await ui.downloaded(popup, 'Save did.json');
  await ui.press(popup, 'Check now');
  await expect(popup.getByText('Published', { exact: true })).toBeVisible();
  await ui.follow(popup, 'Back');
  await capture(popup, 'web-identity');

  const answer = ask(site, 'authenticate', { nonce: 'n' });
  await approveAs(wallet, 'Home page');
  const resolver = createResolver({ networks: [], allowedHosts: ['127.0.0.1'] });
  const options = { resolver, audience: sandbox.demoUrl, nonce: 'n' };
  expect(await verify((await answer).token, options)).toMatchObject({
    verdict: 'valid',
    holder: did,
  });
  await website.close();
});
