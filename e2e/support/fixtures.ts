import { test as base, type Page } from '@playwright/test';
import { type Sandbox, startSandbox } from '../../tools/sandbox/index.ts';
import { type LaunchOptions, launchWallet, type TestWallet } from '../../tools/testing/index.ts';

export { expect } from '@playwright/test';

export const PASSWORD = 'tiles by the sea';

/** Whatever a spec gets wrong, no name but those of loopback can be resolved. */
const LOOPBACK_ONLY =
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost';

/** Chromium reads only the last such list, so the first ones stand in for Playwright's own. */
const UNWANTED_FEATURES = [
  'AimEnabled',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  // Each of these costs a process for each window, which nobody looks at.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
];

interface Fixtures {
  /** Off unless a spec asks, since it is a process of its own. */
  withEthereum: boolean;
  sandbox: Sandbox;
  /** Starts a browser whose wallet knows only the sandbox. */
  launch: (options?: LaunchOptions) => Promise<TestWallet>;
  /** Set up and unlocked. */
  wallet: TestWallet;
  popup: Page;
  /** The demo site. */
  site: Page;
}

export const test = base.extend<Fixtures>({
  withEthereum: [false, { option: true }],

  sandbox: async ({ withEthereum }, use) => {
    const sandbox = await startSandbox({ ethr: withEthereum });
    await use(sandbox);
    await sandbox.close();
  },

  launch: async ({ sandbox }, use) => {
    const launched: TestWallet[] = [];
    const crashes: Error[] = [];
    await use(async (options = {}) => {
      const args = [LOOPBACK_ONLY, `--disable-features=${UNWANTED_FEATURES.join()}`];
      const browser = { args, ...options.browser };
      const wallet = await launchWallet({ networks: sandbox.networks, ...options, browser });
      wallet.context.setDefaultTimeout(20_000);
      wallet.context.on('weberror', (error) => {
        if (error.page()?.url().startsWith(wallet.extensionOrigin)) crashes.push(error.error());
      });
      launched.push(wallet);
      return wallet;
    });
    for (const wallet of launched) await wallet.close();
    base.expect(crashes, "uncaught errors in the wallet's pages").toEqual([]);
  },

  wallet: async ({ launch }, use) => {
    const wallet = await launch();
    await wallet.setUp({ password: PASSWORD });
    await use(wallet);
  },

  popup: async ({ wallet }, use) => use(await wallet.openPopup()),

  site: async ({ wallet, sandbox }, use) => {
    const page = await wallet.context.newPage();
    await page.goto(sandbox.demoUrl);
    await use(page);
  },
});
