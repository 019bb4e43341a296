import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approved } from './support/site.ts';

const send = (page, method, params) =>
  page.evaluate((message) => chrome.runtime.sendMessage(message), { method, params });

const block = (page, host) =>
  send(page, 'sites.setBlocked', { origin: `https://${host}`, isBlocked: true });

test('a page asks again only for what a change touched', async ({ wallet, popup, site }) => {
  await approved(wallet, site, 'connect');
  await ui.go(popup, '/sites');
  const other = await wallet.openTab();
  await block(other, 'first.example');
  await expect(popup.getByText('first.example')).toBeVisible();

  await popup.evaluate(() => {
    const sendMessage = chrome.runtime.sendMessage.bind(chrome.runtime);
    self.asked = [];
    chrome.runtime.sendMessage = (message) => {
      self.asked.push(message.method);
      return sendMessage(message);
    };
  });
  await block(other, 'second.example');
  await expect(popup.getByText('second.example')).toBeVisible();
  const asked = await popup.evaluate(() => self.asked);
  expect(asked).toContain('sites.blocked');
  expect(asked).not.toContain('identities.list');
});

test('a change that a stopped worker never told of shows once another starts', async ({
  wallet,
  popup,
}) => {
  await ui.go(popup, '/sites');
  await expect(popup.getByText('No connected sites')).toBeVisible();
  const [worker] = wallet.context.serviceWorkers();
  await worker.evaluate(() => void (chrome.runtime.sendMessage = async () => undefined));
  await block(popup, 'untold.example');
  await wallet.stopWorker();
  await expect(popup.getByText('untold.example')).toHaveCount(0);

  await send(popup, 'wallet.status', {});
  await expect(popup.getByText('untold.example')).toBeVisible({ timeout: 15_000 });
});
