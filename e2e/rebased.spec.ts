import { startSandbox } from '../tools/sandbox/index.ts';
import { Account, createdId } from '../tools/sandbox/rebased/test/account.ts';
import { Controller, PROPOSAL } from '../tools/sandbox/rebased/test/identity.ts';
import { capture } from './support/camera.ts';
import { expect } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { test as base } from './support/rebased.ts';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  sandbox: async ({}, use) => {
    const sandbox = await startSandbox({ ethr: false, indexer: {} });
    await use(sandbox);
    await sandbox.close();
  },
});

test('a sponsored identity waits for a lagging indexer', async ({
  wallet,
  popup,
  sandbox,
  agreedDocument,
}) => {
  await ui.newIdentity(popup, 'Guest');
  await ui.press(popup, 'Publish…');
  await popup.getByLabel('Let the gas station pay').check();
  sandbox.rebased.indexer.hold();
  await ui.press(popup, 'Publish');
  await expect(popup.getByText('The network has carried out the write.')).toBeVisible();
  await capture(popup, 'indexer-lags');

  await wallet.stopWorker();
  sandbox.rebased.indexer.catchUp();
  await expect(popup.getByText('The ledger has confirmed it.')).toBeVisible();
  await ui.press(popup, 'Done');
  await agreedDocument(await ui.identifier(popup, 'DID'));
});

test('a proposal that would lock everyone out says so', async ({ popup, sandbox }) => {
  const did = await ui.publishedIdentity(popup, 'Board');
  const colleagues = [new Account(sandbox.rebased), new Account(sandbox.rebased)];
  await ui.follow(popup, 'Control');
  await ui.follow(popup, 'Change controllers');
  for (const { address } of colleagues) {
    await ui.press(popup, 'Add a controller');
    await popup.getByRole('textbox', { name: 'Address', exact: true }).last().fill(address);
  }
  await popup.getByLabel('Votes needed for a change').fill('2');
  await ui.press(popup, 'Review');
  await ui.confirmWrite(popup, 'Change control');

  const [b, c] = await Promise.all(colleagues.map((account) => seatOf(account, did)));
  const removeB = createdId(await c.reconfigure({ remove: [b.key] }), PROPOSAL);
  await b.onProposal('approve_proposal', removeB, 'config_proposal::Modify');
  await b.reconfigure({ remove: [c.key] });

  await ui.reopen(popup);
  await ui.openIdentity(popup, 'Board');
  await ui.follow(popup, 'Control');
  await expect(popup.getByText('Together with another open proposal')).toBeVisible();
  await expect(popup.getByRole('button', { name: 'Approve…' })).toHaveCount(0);

  await ui.press(popup, 'Carry out…');
  await ui.confirmWrite(popup, 'Carry out');
  await expect(
    popup.getByText('This change would leave 1 vote where a change needs 2.'),
  ).toBeVisible();
  await capture(popup, 'proposal-dead-end');
  await ui.follow(popup, 'Propose another change…');
  await expect(popup.getByRole('heading', { name: 'Change controllers' })).toBeVisible();
});

async function seatOf(account: Account, did: string) {
  const query = { owner: account.address, options: { showType: true } };
  const { data } = await account.client.getOwnedObjects(query);
  const cap = data.find((object) => object.data.type.endsWith('::ControllerCap'));
  return new Controller(account, did.split(':').at(-1), cap.data.objectId);
}
