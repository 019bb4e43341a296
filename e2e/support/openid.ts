import type { Page } from '@playwright/test';
import { startCredo } from '../../test/oracles/credo/index.ts';
import { test as base } from './fixtures.ts';

export const test = base.extend({
  credo: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const credo = await startCredo();
      await use(credo);
      await credo.close();
    },
    { scope: 'worker' },
  ],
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
