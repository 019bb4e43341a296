import type { Page } from 'playwright-core';
import type { LaunchedBrowser } from '../testing/launch-browser.ts';

/** What chrome://extensions itself calls. */
declare const chrome: {
  developerPrivate: {
    updateProfileConfiguration(update: { inDeveloperMode: boolean }): Promise<void>;
    reload(
      id: string,
      options: { failQuietly: true; populateErrorForUnpacked: true },
    ): Promise<void>;
  };
};

/** The worker lives on, so the wallet stays unlocked and each page keeps its screen. */
export async function reloadPages({ context, extensionOrigin }: LaunchedBrowser): Promise<void> {
  await Promise.all(pagesAt(context.pages(), extensionOrigin).map((page) => page.reload()));
}

/** Chromium then forgets the session, which locks the wallet, and closes the wallet's pages. */
export async function reloadExtension({
  context,
  extensionOrigin,
}: LaunchedBrowser): Promise<void> {
  const tabs = pagesAt(context.pages(), `${extensionOrigin}/tab.html`).map((page) => page.url());

  const manager = await context.newPage();
  try {
    await manager.goto('chrome://extensions');
    await manager.evaluate(async (id) => {
      // Without it, Chromium turns off an unpacked extension that is reloaded.
      await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
      // Asking for the error makes it answer only once the extension has loaded.
      await chrome.developerPrivate.reload(id, {
        failQuietly: true,
        populateErrorForUnpacked: true,
      });
    }, new URL(extensionOrigin).host);
    for (const url of tabs) await (await context.newPage()).goto(url);
  } finally {
    await manager.close();
  }

  // A site's content scripts belong to the extension that has gone.
  await Promise.all(pagesAt(context.pages(), 'http').map((page) => page.reload()));
}

function pagesAt(pages: Page[], prefix: string): Page[] {
  return pages.filter((page) => page.url().startsWith(prefix));
}
