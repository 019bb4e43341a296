import type { Page } from '@playwright/test';
import { test as base } from './fixtures.ts';

export const test = base.extend({
  // Not for the whole worker: Playwright would start a process and a browser just for these specs.
  // eslint-disable-next-line no-empty-pattern
  credo: async ({}, use) => {
    // Credo is slow to load, and few specs need it.
    const { startCredo } = await import('../../test/oracles/credo/index.ts');
    const credo = await startCredo();
    await use(credo);
    await credo.close();
  },
});

export async function clickLink(page: Page, link: string) {
  await page.bringToFront();
  await page.evaluate((href) => {
    document.querySelector('#wallet-link')?.remove();
    const anchor = Object.assign(document.createElement('a'), { id: 'wallet-link', href });
    anchor.textContent = 'Open in a wallet';
    document.body.prepend(anchor);
  }, link);
  await page.locator('#wallet-link').click();
}

/** A rejection comes back as `{ rejected }`, with the error's name. */
export function getDigital(page: Page, request: object, options = {}) {
  return page.evaluate(
    (all) =>
      navigator.credentials.get(all).then(
        ({ protocol, data }) => ({ protocol, data }),
        ({ name }) => ({ rejected: name }),
      ),
    { digital: { requests: [request] }, ...options },
  );
}
