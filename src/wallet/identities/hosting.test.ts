import { expect, onTestFinished, test } from 'vitest';
import { coded, fragments, newWallet, service } from '../../../test/support/wallet.ts';
import { startWebsite } from '../../../test/support/web.ts';
import { changeSettings } from '../core/settings.ts';

const PATH = '/people/me/did.json';

async function hostedIdentity() {
  const website = await startWebsite();
  onTestFinished(() => website.close());
  const wallet = await newWallet();
  await changeSettings(wallet.vault, { allowedHosts: ['127.0.0.1'] });
  const wanted = { name: 'Site', methodId: 'web', address: `${website.url}/people/me/` };
  const id = await wallet.identities.create(wanted);

  const checked = () => wallet.identities.refresh(id).then(() => wallet.views.detail(id));
  const upload = async () => (website.pages[PATH] = (await wallet.views.detail(id)).document);
  const signingKey = async () => {
    const { token } = await wallet.sites.signIn('https://site.example', 'nonce', id);
    return JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).kid.split('#')[1];
  };
  return { website, wallet, wanted, id, checked, upload, signingKey };
}

test('follows what the site serves', async () => {
  const { website, wallet, wanted, checked, upload } = await hostedIdentity();
  expect(await checked()).toMatchObject({
    did: `did:web:127.0.0.1%3A${website.port}:people:me`,
    state: 'unpublished',
    canSignIn: false,
    hosting: {
      status: 'out-of-date',
      files: [{ url: `https://127.0.0.1:${website.port}${PATH}` }],
    },
  });

  await upload();
  expect(await checked()).toMatchObject({
    canSignIn: true,
    steps: [],
    hosting: { status: 'published' },
  });
  expect(await wallet.notices.list(), 'an own change is no news').toEqual([]);
  await expect(wallet.identities.create(wanted)).rejects.toMatchObject(
    coded('invalid-input', 'already'),
  );

  const served = website.pages[PATH];
  delete website.pages[PATH];
  expect(await checked()).toMatchObject({ document: served, hosting: { status: 'out-of-date' } });
  await website.close();
  expect((await checked()).hosting.status).toBe('unchecked');
});

test('an old key signs until the site drops it, and later steps stay in the draft', async () => {
  const { website, wallet, id, checked, upload, signingKey } = await hostedIdentity();
  const first = await upload();
  await checked();
  await wallet.drafts.rotateKey(id, 'key-1');
  expect(await signingKey()).toBe('key-1');

  await upload();
  await wallet.drafts.enqueue(id, [service('blog')]);
  const { steps, document, hosting } = await checked();
  expect(steps).toEqual([{ id: expect.any(String), updates: [service('blog')] }]);
  expect(fragments(document.verificationMethod)).toEqual(['key-2']);
  expect(hosting.status).toBe('out-of-date');
  expect(await signingKey()).toBe('key-2');

  website.pages[PATH] = first;
  expect(await signingKey(), 'after the site was rolled back').toBe('key-1');
  expect(await wallet.notices.list()).toMatchObject([{ tone: 'warning' }]);
});
