import type { Page } from 'playwright-core';
import type { Network } from '../../src/index.ts';

// How to work the wallet's screens, as a person does.

export type WalletStatus = 'new' | 'locked' | 'unlocked';

export async function press(page: Page, name: string): Promise<void> {
  // A tab behind another draws one frame a second, and a click waits for two.
  await page.bringToFront();
  await page.getByRole('button', { name, exact: true }).click();
}

export async function statusShown(page: Page): Promise<WalletStatus> {
  const heading = await page.getByRole('heading', { level: 1 }).first().innerText();
  if (heading === 'Welcome to Tessera') return 'new';
  return heading === 'Welcome back' ? 'locked' : 'unlocked';
}

/** Waits for a step to succeed, and throws what the wallet says if it does not. */
export async function unlessRefused(page: Page, success: Promise<unknown>): Promise<void> {
  const alert = page.getByRole('alert').first();
  const refusal = alert.waitFor().then(
    () => alert.innerText(),
    // The page closed or no alert came, so `success` decides.
    () => undefined,
  );
  const message = await Promise.race([success.then(() => undefined), refusal]);
  if (message !== undefined) throw new Error(`The wallet says: ${message}`);
  await success;
}

/** From the first-run page or from Settings, in a tab. */
export async function importNetworks(
  page: Page,
  networks: readonly Network[],
  { replace }: { replace: boolean },
): Promise<void> {
  if ((await statusShown(page)) === 'new') await press(page, 'Network settings');
  else {
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByRole('link', { name: 'Networks' }).click();
  }

  await press(page, 'Add or import');
  await page.getByLabel('Networks file').fill(JSON.stringify(networks));
  await page.getByLabel('Remove all other networks').setChecked(replace);
  await press(page, 'Save');
  await unlessRefused(page, page.getByRole('button', { name: 'Add or import' }).waitFor());
  await page.getByLabel('Back').click();
}

export async function createPhrase(page: Page): Promise<string> {
  await press(page, 'Create a new wallet');
  const list = page.getByRole('list', { name: 'Recovery phrase' });
  await list.waitFor();
  const words = await list.getByRole('listitem').allInnerTexts();
  await press(page, 'I have written them down');

  await page.getByRole('heading', { name: 'Check your copy' }).waitFor();
  for (const label of await page.getByText(/^Word \d+$/).allInnerTexts()) {
    const word = words[Number(label.slice('Word '.length)) - 1] ?? '';
    await page.getByLabel(label, { exact: true }).fill(word);
  }
  await press(page, 'Continue');
  return words.join(' ');
}

export async function enterPhrase(page: Page, phrase: string): Promise<string> {
  await press(page, 'I have a recovery phrase');
  await page.getByLabel('Recovery phrase').fill(phrase);
  await press(page, 'Continue');
  await unlessRefused(page, page.getByLabel('New password').waitFor());
  return phrase;
}

export async function choosePassword(page: Page, password: string): Promise<void> {
  await page.getByLabel('New password').fill(password);
  await page.getByLabel('Repeat it').fill(password);
  await press(page, 'Finish');
  await unlessRefused(page, page.getByRole('heading', { name: 'Your wallet is ready' }).waitFor());
}

export async function enterPassword(page: Page, password: string): Promise<void> {
  const field = page.getByLabel('Password', { exact: true });
  await field.fill(password);
  await press(page, 'Unlock');
  await unlessRefused(page, field.waitFor({ state: 'detached' }));
}

export async function decide(page: Page, decision: 'approve' | 'decline'): Promise<void> {
  const closed = page.waitForEvent('close');
  // Awaited below, unless the click fails first.
  closed.catch(() => undefined);
  // The click clears what an earlier attempt left, so only afterwards is an alert a refusal.
  await page
    .locator(`[data-decision="${decision}"]`)
    .click()
    .catch((error: unknown) => {
      // The window can close before the browser has acknowledged the click that closed it.
      if (!String(error).includes('closed')) throw error;
    });
  await (decision === 'approve' ? unlessRefused(page, closed) : closed);
}
