import { expect, PASSWORD, test } from './support/fixtures.ts';
import { fillNewPassword } from './support/password.ts';
import * as ui from './support/popup.ts';
import { ask } from './support/site.ts';

/** `stall` makes something in the worker call `hang`. The stop comes once a message is held by it. */
async function stopInTheMiddle(wallet, stall, act) {
  const [worker] = wallet.context.serviceWorkers();
  await worker.evaluate(() => {
    self.hung = 0;
    self.hang = () => new Promise(() => self.hung++);
  });
  await worker.evaluate(stall);
  await act();
  await expect.poll(() => worker.evaluate(() => self.hung)).toBeGreaterThan(0);
  await wallet.stopWorker();
}

test('an approval window that is loading when the worker stops asks again', async ({
  wallet,
  site,
}) => {
  const answer = ask(site, 'connect');
  const window = await wallet.approvalWindow();
  const connect = window.getByRole('button', { name: 'Connect' });
  await expect(connect).toBeEnabled();

  const stallApprovals = () => {
    const { session } = chrome.storage;
    const get = session.get.bind(session);
    session.get = (name) => (name === 'approvals' ? self.hang() : get(name));
  };
  await stopInTheMiddle(wallet, stallApprovals, () => window.reload());

  await expect(connect).toBeEnabled();
  await wallet.approve();
  expect(await answer).toEqual({ did: expect.stringMatching(/^did:key:/) });
});

test('a window whose id the worker never stored is not opened again', async ({ wallet, site }) => {
  const stallOnceOpen = () => {
    const create = chrome.windows.create.bind(chrome.windows);
    chrome.windows.create = (options) => create(options).then(self.hang);
  };
  let answer;
  await stopInTheMiddle(wallet, stallOnceOpen, async () => {
    answer = ask(site, 'connect');
    await expect((await wallet.approvalWindow()).getByText('127.0.0.1').first()).toBeVisible();
  });

  await wallet.approve();
  expect(await answer).toEqual({ did: expect.stringMatching(/^did:key:/) });
  const windows = () => wallet.context.pages().filter((it) => it.url().includes('approval.html'));
  await expect.poll(windows).toEqual([]);
});

test('a change that a worker stop cuts short is left to the person', async ({ wallet, popup }) => {
  await fillNewPassword(popup, PASSWORD, 'a better password');
  await stopInTheMiddle(
    wallet,
    () => void (crypto.subtle.encrypt = self.hang),
    () => ui.press(popup, 'Change password'),
  );
  await expect(popup.getByRole('alert')).toContainText('See whether this took effect');
  await wallet.lock();
  await wallet.unlock(PASSWORD);
});
