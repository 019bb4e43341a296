import { connectOracle } from '../test/oracles/iota-identity.ts';
import { expect } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { fragments, test } from './support/rebased.ts';
import { approveAs } from './support/site.ts';

const executions = (sandbox) =>
  sandbox.rebased.requests.filter(({ method }) => method === 'iota_executeTransactionBlock').length;

const badge = (wallet) =>
  wallet.context.serviceWorkers()[0].evaluate(() => self.chrome.action.getBadgeText({}));

async function addController(popup, address, threshold = '1') {
  await ui.follow(popup, 'Control');
  await ui.follow(popup, 'Change controllers');
  await ui.press(popup, 'Add a controller');
  await ui.fill(popup, 'Address', address);
  await popup.getByLabel('Votes needed for a change').fill(threshold);
  await ui.press(popup, 'Review');
  await ui.confirmWrite(popup, 'Change control');
}

test('five changes, a rotation and their history', async ({
  wallet,
  popup: firstPopup,
  sandbox,
  agreedDocument,
}) => {
  const did = await ui.publishedIdentity(firstPopup, 'Work');

  await ui.addKey(firstPopup, 'phone', 'P-256');
  await ui.addKey(firstPopup, 'inbox', 'X25519');
  await ui.addService(firstPopup, 'mistake', 'https://mistake.example');
  await ui.addService(firstPopup, 'blog', 'https://blog.example');
  await ui.follow(firstPopup, 'key-1');
  await firstPopup.getByRole('checkbox', { name: 'Use permissions' }).check();
  await ui.addToChanges(firstPopup);
  await ui.follow(firstPopup, 'Other names');
  await ui.fill(firstPopup, 'Also known as', 'https://social.example/@work');
  await ui.addToChanges(firstPopup);

  await test.step('a bad step is refused as it is added', async () => {
    await ui.follow(firstPopup, 'Add service');
    await ui.fill(firstPopup, 'Address', 'blog.example');
    await ui.press(firstPopup, 'Add to changes');
    await expect(firstPopup.getByRole('alert')).toContainText('is not a full address');
  });

  await firstPopup.close();
  await expect.poll(() => badge(wallet)).toMatch(/^[1-9]/);
  const popup = await wallet.openPopup();
  await ui.openIdentity(popup, /Work.*6 changes/);
  await ui.follow(popup, '6 changes');
  await ui.press(popup, 'Undo: Add service “mistake”');
  await expect(popup.getByText('Add service “mistake”')).toHaveCount(0);

  const before = executions(sandbox);
  await ui.publish(popup);
  expect(executions(sandbox) - before).toBe(1);
  const document = await agreedDocument(did);
  expect(fragments(document.verificationMethod)).toEqual(['key-1', 'phone', 'inbox']);
  expect(fragments(document.keyAgreement)).toEqual(['inbox']);
  expect(fragments(document.capabilityInvocation)).toEqual(['key-1']);
  expect(fragments(document.service)).toEqual(['blog']);
  expect(document.alsoKnownAs).toEqual(['https://social.example/@work']);

  await test.step('rotation', async () => {
    const site = await wallet.context.newPage();
    await site.goto(sandbox.demoUrl);
    await ui.press(site, 'Sign in with Tessera');
    await approveAs(wallet, 'Work');

    await ui.follow(popup, 'key-1');
    await ui.press(popup, 'Rotate…');
    await expect(popup.getByRole('dialog')).toContainText(new URL(sandbox.demoUrl).host);
    await expect(popup.getByRole('dialog')).toContainText('will stop being valid');
    await ui.addToChanges(popup);
    await ui.publish(popup);

    const rotated = await agreedDocument(did);
    expect(fragments(rotated.verificationMethod)).toEqual(['phone', 'inbox', 'key-2']);
    expect(fragments(rotated.assertionMethod)).toEqual(['key-2']);
  });

  await test.step('deactivation and back', async () => {
    await ui.follow(popup, 'Manage');
    await popup.getByRole('button', { name: /^Deactivate/ }).click();
    await ui.confirmWrite(popup, 'Deactivate');
    expect(await agreedDocument(did)).toEqual({ id: did });

    await ui.follow(popup, 'Manage');
    await popup.getByRole('button', { name: /^Reactivate/ }).click();
    await ui.confirmWrite(popup, 'Reactivate');
    expect(fragments((await agreedDocument(did)).assertionMethod)).toEqual(['key-2']);
  });

  await test.step('history', async () => {
    await ui.follow(popup, 'History');
    const headlines = popup.getByRole('heading', { level: 2 });
    await expect(headlines).toHaveText([
      'Reactivated',
      'Deactivated',
      'Updated',
      'Updated',
      'Created',
    ]);
    await expect(popup.getByText('Remove key “key-1”')).toBeVisible();

    sandbox.rebased.prune();
    await popup.reload();
    await expect(popup.getByText('This history is partial')).toBeVisible();
  });

  await test.step('deletion', async () => {
    await ui.openIdentity(popup, 'Work');
    await ui.follow(popup, 'Manage');
    await popup.getByRole('button', { name: /^Delete/ }).click();
    await ui.fill(popup, 'Type “delete” to go on', 'delete');
    await ui.confirmWrite(popup, 'Delete');
    await expect(popup.getByText('deleted for good')).toBeVisible();
    await expect(agreedDocument(did)).rejects.toThrow(/could not find/);
  });
});

test('after a handover, the old wallet is refused', async ({ popup, other, agreedDocument }) => {
  const did = await ui.publishedIdentity(popup, 'Shop');
  await ui.addService(popup, 'too-late', 'https://old.example');

  await ui.follow(popup, 'Control');
  await ui.follow(popup, 'Hand over');
  await ui.fill(popup, 'New controller', other.address);
  await ui.press(popup, 'Review');
  await expect(popup.getByText(/About 0\.\d+ IOTA/)).toBeVisible();
  await expect(popup.getByRole('button', { name: 'Hand over' })).toBeDisabled();
  await ui.fill(popup, 'Type “give up control” to go on', 'give up control');
  await ui.confirmWrite(popup, 'Hand over');
  await agreedDocument(did);

  await ui.openIdentity(popup, 'Shop');
  await ui.press(popup, 'Publish…');
  await expect(popup.getByRole('alert')).toContainText('does not control the identity');

  await ui.reopen(other.popup);
  await expect(other.popup.getByText('You are a controller of')).toBeVisible();
  await ui.openIdentity(other.popup, /^Identity /);
  await ui.addService(other.popup, 'new-owner', 'https://new.example');
  await ui.publish(other.popup);
  expect(fragments((await agreedDocument(did)).service)).toEqual(['new-owner']);

  await ui.reopen(popup);
  await expect(popup.getByText('“Shop” was changed from outside this wallet.')).toBeVisible();
});

test('two of two must agree', async ({ popup, other, agreedDocument }) => {
  const did = await ui.publishedIdentity(popup, 'Club');
  await addController(popup, other.address, '2');
  await expect(popup.getByText('A change needs 2 of 2 votes.')).toBeVisible();

  await ui.openIdentity(popup, 'Club');
  await ui.addService(popup, 'minutes', 'https://club.example/minutes');
  await ui.publish(popup, 'Propose');
  expect((await agreedDocument(did)).service).toBeUndefined();

  await ui.reopen(other.popup);
  await expect(other.popup.getByText('is waiting for your approval')).toBeVisible();
  await ui.openIdentity(other.popup, /^Identity /);
  await ui.follow(other.popup, 'Control');
  await expect(other.popup.getByText('Add service “minutes”')).toBeVisible();
  await expect(other.popup.getByText(/Open until about/)).toBeVisible();
  await ui.press(other.popup, 'Approve…');
  await ui.confirmWrite(other.popup, 'Approve');
  expect((await agreedDocument(did)).service).toBeUndefined();

  await ui.press(other.popup, 'Carry out…');
  await ui.confirmWrite(other.popup, 'Carry out');
  expect(fragments((await agreedDocument(did)).service)).toEqual(['minutes']);
});

test('a change from elsewhere is merged and not overwritten', async ({
  popup,
  sandbox,
  agreedDocument,
}) => {
  const did = await ui.publishedIdentity(popup, 'Team');
  const colleague = await (await connectOracle(sandbox.rebased.network)).actor();
  await addController(popup, colleague.address);

  await ui.openIdentity(popup, 'Team');
  await ui.addService(popup, 'ours', 'https://ours.example');
  await ui.press(popup, 'Publish…');
  await expect(popup.getByText(/About 0\.\d+ IOTA/)).toBeVisible();

  const theirs = { fragment: 'theirs', type: 'LinkedDomains', endpoint: 'https://theirs.example/' };
  await colleague.addService(did, theirs);
  await ui.press(popup, 'Publish');
  await expect(popup.getByRole('alert')).toContainText('The write changed while you were looking.');
  await expect(popup.getByText('Those changes are kept, and yours go on top.')).toBeVisible();
  expect(fragments((await agreedDocument(did)).service)).toEqual(['theirs']);

  await ui.confirmWrite(popup, 'Publish');
  expect(fragments((await agreedDocument(did)).service)).toEqual(['theirs', 'ours']);
});

test('a write outlives an outage and a worker stop', async ({
  wallet,
  popup,
  sandbox,
  agreedDocument,
}) => {
  await ui.getFunds(popup);
  await ui.newIdentity(popup, 'Patient');
  sandbox.rebased.faults.dropRequest('iota_executeTransactionBlock', Infinity);
  await ui.press(popup, 'Publish…');
  await ui.press(popup, 'Publish');
  await expect(popup.getByText('The same write will be sent again')).toBeVisible();
  await popup.close();

  await wallet.stopWorker();
  sandbox.rebased.faults.clear();
  const reopened = await wallet.openPopup();
  await ui.openIdentity(reopened, 'Patient');
  await agreedDocument(await ui.identifier(reopened, 'DID'));

  const sent = sandbox.rebased.requests.filter(({ method }) => /executeTransaction/.test(method));
  expect(new Set(sent.map(({ params }) => params[0])).size, 'always the same bytes').toBe(1);
});
