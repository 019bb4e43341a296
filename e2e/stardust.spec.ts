import type { Page } from '@playwright/test';
import { createResolver } from '../src/index.ts';
import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { walletOn } from '../test/support/utxo.ts';
import { service } from '../test/support/wallet.ts';
import { capture } from './support/camera.ts';
import { expect, PASSWORD, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';

const STARDUST = 'tst (Stardust)';
const NOVA = 'nova (IOTA 2.0)';

const confirmed = (page: Page) =>
  expect(page.getByText('The ledger has confirmed it.')).toBeVisible();

/** The same person on another computer, whose writes compete with this one's. */
async function twinOf(popup: Page, node) {
  await ui.go(popup, '/settings/phrase');
  await popup.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await popup.keyboard.press('Enter');
  const words = popup.locator('.phrase li');
  await expect(words.first()).toBeVisible();
  return walletOn(node, { phrase: (await words.allInnerTexts()).join(' '), coins: [] });
}

async function showFunds(popup: Page, network: string) {
  await ui.go(popup, '/funds');
  await popup.getByLabel('Network').selectOption({ label: network });
}

async function beginPayment(popup: Page, to: string, amount: string) {
  await ui.go(popup, '/funds');
  await ui.follow(popup, 'Send');
  await ui.fill(popup, 'To', to);
  await popup.getByLabel(/^Amount/).fill(amount);
  await ui.press(popup, 'Review');
}

/** From a Timestamp button to the text of the receipt. */
async function timestamp(popup: Page, network: string) {
  await popup.getByRole('button', { name: 'Timestamp' }).first().click();
  await popup.getByRole('dialog').getByLabel('Network').selectOption({ label: network });
  if (network === NOVA) await capture(popup, 'timestamp-dialog');
  await ui.confirmDialog(popup, 'Review');
  await expect(popup.getByText('publishes a fingerprint')).toBeVisible();
  if (network === NOVA) await capture(popup, 'timestamp-review');
  await ui.confirmWrite(popup, 'Timestamp');
  if (network === NOVA) await capture(popup, 'timestamps');
  await popup.getByRole('list', { name: 'Receipts' }).getByRole('link').first().click();
  await expect(popup.getByText('What the receipt holds existed on')).toBeVisible();
  return ui.downloaded(popup, 'Save the receipt');
}

async function verifyReceipt(popup: Page, receipt: string, verdict: string) {
  await ui.go(popup, '/credentials/verify');
  await ui.fill(popup, 'Credential or presentation', receipt);
  await ui.press(popup, 'Verify');
  await expect(popup.getByText(verdict, { exact: true })).toBeVisible();
}

test('Stardust: a DID’s life, a conflict, a reattachment and a timestamp', async ({
  wallet,
  popup,
  sandbox,
}) => {
  const node = sandbox.stardust;
  const resolver = createResolver({ networks: [node.network] });
  const twin = await twinOf(popup, node);

  await ui.newIdentity(popup, 'Alias', 'Public', `did:iota on ${STARDUST}`);
  await ui.press(popup, 'Publish…');
  await ui.press(popup, 'Get free test funds');
  await expect(popup.getByText(/^You deposit 0\.\d+ TST$/)).toBeVisible();
  await capture(popup, 'stardust-deposit');
  await ui.confirmWrite(popup, 'Publish');

  const did = await ui.identifier(popup, 'DID');
  const published = () => resolver.resolve(did);
  const services = async () => (await published()).didDocument.service?.map(({ id }) => id);
  expect(did).toMatch(/^did:iota:tst:0x/);

  await test.step('an update loses to one from elsewhere, and goes on top of it', async () => {
    await twin.catchUp();
    node.autoConfirm = false;
    await ui.addService(popup, 'ours', 'https://ours.example/');
    await ui.press(popup, 'Publish…');
    await ui.press(popup, 'Publish');
    await expect(popup.getByText('The block is solid')).toBeVisible();

    await twin.updateIdentity(did).createService(service('theirs')).apply();
    node.milestone(node.pending().toReversed());
    await expect(popup.getByText('changed the same identity at the same moment')).toBeVisible();
    await capture(popup, 'stardust-conflict');
    await ui.press(popup, 'Review again');
    await expect(popup.getByText('yours go on top')).toBeVisible();
  });

  await test.step('a block is reattached by a new worker, and the old one wins after all', async () => {
    await ui.press(popup, 'Publish');
    await expect(popup.getByText('The block is solid')).toBeVisible();
    await wallet.stopWorker();
    node.mark(node.pending()[0], 'shouldReattach');
    await expect(popup.getByText('has been reattached')).toBeVisible();
    await capture(popup, 'stardust-reattached');

    expect(node.pending()).toHaveLength(2);
    node.milestone(node.pending());
    node.autoConfirm = true;
    await confirmed(popup);
    await ui.press(popup, 'Done');
    expect(await services()).toEqual([`${did}#theirs`, `${did}#ours`]);
  });

  await test.step('a version is timestamped', async () => {
    await ui.follow(popup, 'History');
    await expect(popup.getByRole('heading', { name: 'Created' })).toBeVisible();
    await capture(popup, 'stardust-history');
    const receipt = await timestamp(popup, STARDUST);
    await capture(popup, 'timestamp-receipt');
    expect(JSON.parse(receipt).content).toEqual((await published()).didDocument);
    await verifyReceipt(popup, receipt, 'Valid.');
    await verifyReceipt(popup, receipt.replace('ours.example', 'else.example'), 'Not valid.');
  });

  async function manage(verb: string) {
    await ui.openIdentity(popup, /^Alias/);
    await ui.follow(popup, 'Manage');
    await popup.getByRole('button', { name: new RegExp(`^${verb}`) }).click();
  }

  await test.step('it is deactivated and comes back', async () => {
    await manage('Deactivate');
    await ui.confirmWrite(popup, 'Deactivate');
    expect((await published()).didDocumentMetadata.deactivated).toBe(true);
    await manage('Reactivate');
    await ui.confirmWrite(popup, 'Reactivate');
    expect(await services()).toHaveLength(2);
  });

  await test.step('the two roles move separately', async () => {
    await ui.go(popup, '/funds');
    await ui.press(popup, 'New account');
    await ui.fill(popup, 'Name', 'Safe');
    await ui.confirmDialog(popup, 'Save');
    const stranger = await walletOn(node, { coins: [] });

    await ui.openIdentity(popup, /^Alias/);
    await ui.follow(popup, /^Control /);
    for (const [role, address] of [
      ['governor', twin.secondAddress],
      ['state controller', stranger.address],
    ]) {
      await ui.follow(popup, `Change ${role}`);
      await ui.fill(popup, `New ${role}`, address);
      if (role === 'governor') await capture(popup, 'stardust-role');
      await ui.press(popup, 'Review');
      await ui.confirmWrite(popup, `Change ${role}`);
    }
    await capture(popup, 'stardust-control');
    expect((await published()).didDocumentMetadata).toMatchObject({
      governorAddress: twin.secondAddress,
      stateControllerAddress: stranger.address,
    });
  });

  await test.step('the governor deletes it and gets the deposit', async () => {
    await manage('Delete');
    await expect(popup.getByText('Deposit returned')).toBeVisible();
    await popup.getByLabel('Type “delete”').fill('delete');
    await ui.confirmWrite(popup, 'Delete');
    expect((await published()).didResolutionMetadata.error).toBe('notFound');

    const [main, safe] = await twin.balances();
    expect([main + safe, safe > 0n]).toEqual([100_000_000n, true]);
    await showFunds(popup, STARDUST);
    await beginPayment(popup, twin.secondAddress, '1.5');
    await ui.confirmWrite(popup, 'Send');
    expect(await twin.balances()).toEqual([main - 1_500_000n, safe + 1_500_000n]);
  });
});

test('IOTA 2.0: a transfer, a reattachment, a conflict and a timestamp', async ({
  popup,
  sandbox,
}) => {
  const node = sandbox.nova;
  const twin = await twinOf(popup, node);
  await showFunds(popup, NOVA);
  await ui.press(popup, 'Get free test funds');
  await expect(popup.getByText('100 NOVA', { exact: true })).toBeVisible();
  node.autoConfirm = false;

  await test.step('a dropped block is issued again, and followed until it is final', async () => {
    await beginPayment(popup, twin.secondAddress, '2');
    await capture(popup, 'nova-send');
    await ui.press(popup, 'Send');
    await expect(popup.getByText('The block is pending')).toBeVisible();
    node.drop(node.pending()[0], 'dropped');
    await expect(popup.getByText('has been reattached')).toBeVisible();

    for (const stage of [
      'has accepted the write',
      'not final yet',
      'The ledger has confirmed it.',
    ]) {
      node.advance();
      await expect(popup.getByText(stage)).toBeVisible();
    }
    await ui.press(popup, 'Done');
    await expect(popup.getByText('98 NOVA', { exact: true })).toBeVisible();
  });

  await test.step('a node of the draft form reports a conflict', async () => {
    node.form = 'december-2023';
    await beginPayment(popup, twin.secondAddress, '3');
    await ui.press(popup, 'Send');
    await expect(popup.getByText('The block is pending')).toBeVisible();
    await twin.pay(1_000_000n);
    node.advance(node.pending().toReversed());
    await expect(popup.getByText('spent the same funds at the same moment')).toBeVisible();
    Object.assign(node, { form: 'final', autoConfirm: true });
  });

  await test.step('a credential is timestamped', async () => {
    const credential = await issueJwt(newIssuer());
    await ui.go(popup, '/credentials/import');
    await popup.getByRole('textbox').fill(credential);
    await ui.press(popup, 'Import');
    await ui.follow(popup, 'Membership');

    const receipt = await timestamp(popup, NOVA);
    expect(JSON.parse(receipt)).toMatchObject({ network: 'nova:nova', content: credential });
    await verifyReceipt(popup, receipt, 'Valid.');
  });
});
