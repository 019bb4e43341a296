import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';

test.use({ withEthereum: true });

const TO = `0x${'7'.repeat(40)}`;
const ONE_ETH = 10n ** 18n;

async function review(popup, currency, to) {
  await ui.go(popup, '/funds');
  await ui.follow(popup, 'Send');
  await ui.fill(popup, 'To', to);
  await ui.fill(popup, `Amount in ${currency}`, '1');
  await ui.press(popup, 'Review');
}

async function stop(popup) {
  await ui.press(popup, 'Stop…');
  await ui.confirmDialog(popup, 'Stop sending');
  await expect(popup.getByRole('heading', { name: 'Not being sent' })).toBeVisible();
}

test('a stuck Ethereum payment is replaced, sped up or cancelled, and never paid twice', async ({
  popup,
  sandbox,
}) => {
  const { rpc } = sandbox.ethr;
  const paid = async () => BigInt(await rpc('eth_getBalance', [TO, 'latest'])) / ONE_ETH;
  const waits = () => expect(popup.getByText('waiting to be included in a block')).toBeVisible();
  async function mineAndFinish() {
    await waits();
    await rpc('anvil_mine', ['0x2']);
    await expect(popup.getByText('The ledger has confirmed it.')).toBeVisible();
    await ui.press(popup, 'Done');
  }

  await ui.go(popup, '/funds');
  await popup.getByLabel('Network').selectOption({ label: 'local (Ethereum)' });
  await ui.press(popup, 'Get free test funds');
  await expect(popup.getByText('10 ETH', { exact: true })).toBeVisible();
  await rpc('evm_setAutomine', [false]);

  await review(popup, 'ETH', TO);
  await ui.press(popup, 'Send');
  await waits();
  await capture(popup, 'write-waiting');
  await stop(popup);
  await capture(popup, 'write-stopped');
  await ui.press(popup, 'Close');
  await expect(popup.getByText('is stopped')).toBeVisible();
  await capture(popup, 'funds-stopped-write');

  await review(popup, 'ETH', TO);
  await expect(popup.getByText('This write takes its place')).toBeVisible();
  await capture(popup, 'write-in-place');
  await ui.press(popup, 'Send');
  await ui.press(popup, 'Speed up…');
  await ui.press(popup, 'Speed up');
  await mineAndFinish();
  expect(await paid()).toBe(1n);

  await review(popup, 'ETH', TO);
  await ui.press(popup, 'Send');
  await ui.press(popup, 'Cancel it…');
  await expect(popup.getByText('You pay at most')).toBeVisible();
  await capture(popup, 'write-cancel');
  await ui.press(popup, 'Cancel the write');
  await mineAndFinish();
  expect(await paid()).toBe(1n);

  await review(popup, 'ETH', TO);
  await ui.press(popup, 'Send');
  await stop(popup);
  await ui.press(popup, 'Close');
  await rpc('anvil_mine', ['0x1']);
  await review(popup, 'ETH', TO);
  await expect(popup.getByText('This would be a second payment.')).toBeVisible();
  await expect(popup.getByRole('button', { name: 'Send', exact: true })).toBeDisabled();
  await capture(popup, 'write-pays-again');
  expect(await paid()).toBe(2n);
});

test.describe('where nothing can replace a write', () => {
  test.use({ withEthereum: false });

  test('the repeat of a stopped payment sends the first one', async ({ popup, sandbox }) => {
    const to = `0x${'7'.repeat(64)}`;
    await ui.getFunds(popup);
    await review(popup, 'IOTA', to);
    sandbox.rebased.faults.dropRequest('iota_executeTransactionBlock', Infinity);
    await ui.press(popup, 'Send');
    await stop(popup);
    await ui.press(popup, 'Close');
    sandbox.rebased.faults.clear();

    await review(popup, 'IOTA', to);
    await expect(popup.getByText('would then do it a second time')).toBeVisible();
    await capture(popup, 'write-duplicate');
    await ui.press(popup, 'Send it…');
    await ui.confirmDialog(popup, 'Send');
    await expect(popup.getByText('The ledger has confirmed it.')).toBeVisible();
    await ui.press(popup, 'Done');
    await expect(popup.getByText(/^8\.99\d+ IOTA$/)).toBeVisible();
  });
});
