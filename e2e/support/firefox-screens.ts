import { expect } from '@playwright/test';
import type { Browser, Page } from 'puppeteer-core';

// How to work the wallet's screens in Firefox. Puppeteer's own waits compile code in the page,
// which the extension's content security policy forbids, so these ask again until it holds.

const PATIENCE = { timeout: 45_000, intervals: [50, 100, 250] };

const textOf = (page: Page) => page.evaluate(() => document.body?.innerText ?? '');

/** Puppeteer is not told when an extension's window closes: only a failing call shows it. */
function ifClosed(error: unknown) {
  if (!/closed|no such frame|destroyed|discarded/i.test(String(error))) throw error;
}

/** Waits for the page to show a text, and returns what matched. */
export async function see(page: Page, text: string | RegExp) {
  let shown = '';
  await expect.poll(async () => (shown = await textOf(page)), PATIENCE).toMatch(text);
  return typeof text === 'string' ? text : shown.match(text)![0];
}

/** Firefox lets no driver open an extension's page, so this finds one that the wallet opened. */
export async function walletPage(firefox: Browser, file: string) {
  let found: Page | undefined;
  await expect(async () => {
    for (const page of await firefox.pages()) {
      // `page.url()` stays about:blank for these.
      const path = await page.evaluate(() => location.pathname).catch(ifClosed);
      if (path === `/${file}`) found = page;
    }
    expect(found, `a window with ${file}`).toBeDefined();
  }).toPass(PATIENCE);
  return found!;
}

/** Finds and acts in one turn of the page, so that no repaint can come between the two. */
function actInPage(selector: string, name: string, value?: string) {
  const element = [...document.querySelectorAll<HTMLElement>(selector)].find(
    (it) =>
      it.checkVisibility() &&
      !it.matches(':disabled, [aria-busy="true"]') &&
      (!name || (it.ariaLabel ?? it.innerText).split('\n').some((line) => line.trim() === name)),
  );
  if (!element) return document.body?.innerText ?? '';
  if (value === undefined) {
    element.click();
    return true;
  }

  const control = element.control;
  if (control instanceof HTMLSelectElement) {
    const option = [...control.options].find(({ text }) => text === value);
    if (!option) return control.innerText;
    control.value = option.value;
    control.dispatchEvent(new Event('change', { bubbles: true }));
  } else {
    // React ignores a value that is set through its own wrapper on the element.
    Reflect.set(Object.getPrototypeOf(control), 'value', value, control);
    control.dispatchEvent(new Event('input', { bubbles: true }));
  }
  return true;
}

function act(page: Page, selector: string, name: string, value?: string) {
  return expect
    .poll(() => page.evaluate(actInPage, selector, name, value), {
      ...PATIENCE,
      message: `${selector} "${name}" can be used`,
    })
    .toBe(true);
}

export const press = (page: Page, name: string) => act(page, 'button', name);
export const follow = (page: Page, name: string) => act(page, 'a', name);
export const choose = (page: Page, name: string) => act(page, 'label', name);
export const fill = (page: Page, label: string, value: string) => act(page, 'label', label, value);

export async function approve(window: Page) {
  // The window can close before Firefox has acknowledged the click that closed it.
  await act(window, '[data-decision="approve"]', '').catch(ifClosed);
  await expect.poll(() => textOf(window).catch(ifClosed), PATIENCE).toBeUndefined();
}

export async function importNetworks(page: Page, networks: unknown) {
  await press(page, 'Network settings');
  await press(page, 'Add or import');
  await fill(page, 'Networks file', JSON.stringify(networks));
  await choose(page, 'Remove all other networks');
  await press(page, 'Save');
  await see(page, 'Add or import');
  await press(page, 'Back');
}

export async function createWallet(page: Page, password: string) {
  await press(page, 'Create a new wallet');
  await see(page, 'Write down your recovery phrase');
  const words = await page.evaluate(() =>
    [...document.querySelectorAll('[aria-label="Recovery phrase"] li')].map((it) => it.innerText),
  );
  await press(page, 'I have written them down');

  await see(page, 'Check your copy');
  for (const [label, position] of (await textOf(page)).matchAll(/Word (\d+)/g)) {
    await fill(page, label, words[Number(position) - 1]);
  }
  await press(page, 'Continue');

  await fill(page, 'New password', password);
  await fill(page, 'Repeat it', password);
  await press(page, 'Finish');
  await press(page, 'Open my wallet');
}

/** Creates and publishes an identity, and returns its DID. */
export async function publishIdentity(page: Page, name: string, network?: string) {
  await follow(page, 'Identities');
  await follow(page, 'New identity');
  await fill(page, 'Name', name);
  await choose(page, 'Public');
  if (network) await fill(page, 'Network', network);
  await press(page, 'Create');
  await press(page, 'Publish…');
  await press(page, 'Publish');
  await see(page, 'The ledger has confirmed it.');
  await press(page, 'Done');

  let did: string | undefined;
  const shownDid = () => document.querySelector('[data-noun="DID"]')?.dataset.value;
  await expect.poll(async () => (did = await page.evaluate(shownDid)), PATIENCE).toMatch(/^did:/);
  return did!;
}
