import { createResolver } from '../src/index.ts';
import { addService, connectTangleOracle } from '../test/oracles/iota-identity-0.6.ts';
import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approved, queryFor } from './support/site.ts';

const fact = (page, label) => page.locator('dt', { hasText: label }).locator('+ dd');

test('a DID lives on the Tangle', async ({ wallet, popup, site, sandbox }) => {
  const node = sandbox.chrysalis;
  const oracle = await connectTangleOracle(node.network);
  const resolver = createResolver({ networks: sandbox.networks });

  async function publishAs(kind) {
    await ui.press(popup, 'Publish…');
    await expect(fact(popup, 'Message')).toHaveText(kind);
    await expect(fact(popup, 'Size')).toHaveText(/\d+.*\d+/);
    await ui.confirmWrite(popup, 'Publish');
  }

  async function agreedVersion(did) {
    const [official, ours] = [await oracle.resolve(did), await resolver.resolve(did)];
    expect(ours.didDocument).toEqual(official.doc);
    expect(ours.didDocumentMetadata.integrationMessageId).toBe(official.integrationMessageId);
    expect(ours.didDocumentMetadata.diffMessageId).toBe(official.diffMessageId);
    return ours.didDocumentMetadata.versionId;
  }

  await ui.go(popup, '/identities/new');
  await popup.getByLabel('Network').selectOption({ label: 'did:iota on local (Tangle)' });
  await expect(popup.getByText(/retired/)).toBeVisible();
  await ui.newIdentity(popup, 'Archive', 'Public', 'did:iota on local (Tangle)');
  await ui.addKey(popup, 'inbox', 'X25519');
  await publishAs('Integration');
  const did = await ui.identifier(popup, 'DID');
  expect(await agreedVersion(did)).toBe('1.0');

  await test.step('a small change is a diff, and waits for its milestone', async () => {
    node.autoConfirm = false;
    await ui.addService(popup, 'home', 'https://home.example');
    await ui.press(popup, 'Publish…');
    await expect(fact(popup, 'Message')).toHaveText('Diff');
    await capture(popup, 'tangle-review');
    await ui.press(popup, 'Publish');
    await expect(popup.getByText(/milestone/)).toBeVisible();
    await wallet.stopWorker();

    node.autoConfirm = true;
    node.milestone();
    await ui.press(popup, 'Done');
    expect(await agreedVersion(did)).toBe('1.1');
  });

  await test.step('rotation is an integration message, and the new key takes over', async () => {
    await ui.follow(popup, 'key-1');
    await ui.press(popup, 'Rotate…');
    await ui.addToChanges(popup);
    await publishAs('Integration');
    expect(await agreedVersion(did)).toBe('2.0');

    await ui.follow(popup, 'Issued credentials');
    await ui.press(popup, 'Turn on…');
    await ui.confirmWrite(popup, 'Turn on');
    expect(await agreedVersion(did)).toBe('2.1');
  });

  await test.step('credentials verify both ways', async () => {
    await ui.follow(popup, 'Issue a credential');
    await ui.fill(popup, 'Type', 'ReaderCredential');
    await ui.fill(popup, 'To', did);
    await ui.fill(popup, 'Claim 1 name', 'room');
    await ui.fill(popup, 'Claim 1 value', 'Maps');
    await popup.getByLabel('Format').selectOption('JcsEd25519Signature2020');
    await ui.press(popup, 'Sign and issue');
    const ours = JSON.parse(await popup.getByRole('group', { name: 'Credential' }).innerText());
    await oracle.validateCredential(ours);

    await ui.follow(popup, 'Back');
    await popup.getByLabel('Revoke Reader').check();
    await ui.press(popup, 'Revoke 1…');
    await ui.confirmWrite(popup, 'Revoke 1');
    await expect(oracle.validateCredential(ours)).rejects.toThrow(/revoked/i);

    const issuer = await oracle.create({ edit: addService('desk') });
    const credential = issuer.signCredential({ subject: did, type: 'VisitorCredential' });
    await approved(wallet, site, 'storeCredential', { credential });
    const query = queryFor('VisitorCredential');
    query.credentials[0].format = 'ldp_vc';
    const { vp_token } = await approved(wallet, site, 'requestPresentation', { query, nonce: 'n' });
    await oracle.validatePresentation(vp_token.wanted[0], { challenge: 'n' });
    await expect(
      oracle.validatePresentation(vp_token.wanted[0], { challenge: 'other' }),
    ).rejects.toThrow();
  });

  await test.step('a setting forces integration messages', async () => {
    await ui.go(popup, '/settings');
    await popup.getByLabel('Always publish whole documents').click();
    await expect(popup.getByLabel('Always publish whole documents')).toBeChecked();
    await ui.openIdentity(popup, 'Archive');
    await ui.addService(popup, 'blog', 'https://blog.example');
    await publishAs('Integration');
    expect(await agreedVersion(did)).toBe('3.0');
  });

  await test.step('history lists each version, and the spam', async () => {
    const payload = {
      type: 2,
      index: Buffer.from(did.split(':').at(-1)).toString('hex'),
      data: '00',
    };
    const headers = { 'content-type': 'application/json' };
    await fetch(`${node.network.urls[0]}/api/v1/messages`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ payload }),
    });

    await ui.follow(popup, 'History');
    const versions = ['3.0', '2.2', '2.1', '2.0', '1.1', '1.0'].map(
      (it) => new RegExp(`Version ${it}`),
    );
    await expect(popup.getByText(/Version \d/)).toHaveText(versions);
    expect([await ui.identifier(popup, 'ignored message')]).toEqual(
      (await oracle.history(did)).integrationChainSpam,
    );
    await capture(popup, 'tangle-history');
  });

  await test.step('deactivation is for good', async () => {
    await ui.openIdentity(popup, 'Archive');
    await ui.follow(popup, 'Manage');
    await popup.getByRole('button', { name: /^Deactivate/ }).click();
    await ui.fill(popup, 'Type “deactivate” to go on', 'deactivate');
    await ui.confirmWrite(popup, 'Deactivate');
    expect((await oracle.resolve(did)).doc).toEqual({ id: did });
    await ui.follow(popup, 'Manage');
    await expect(popup.getByRole('button', { name: /^Reactivate/ })).toHaveCount(0);
  });
});
