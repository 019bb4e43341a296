import { type LaunchOptions, launchWallet } from '../../tools/testing/index.ts';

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

/** Uncaught errors in the wallet's pages are added to `crashes`. */
export async function launchChromium(options: LaunchOptions, crashes: Error[]) {
  const args = [LOOPBACK_ONLY, `--disable-features=${UNWANTED_FEATURES.join()}`];
  // Without a GPU, a spinner takes the processor from the very work that it waits for.
  const browser = { args, reducedMotion: 'reduce', ...options.browser } as const;
  const wallet = await launchWallet({ ...options, browser });
  wallet.context.setDefaultTimeout(20_000);
  wallet.context.on('weberror', (error) => {
    if (error.page()?.url().startsWith(wallet.extensionOrigin)) crashes.push(error.error());
  });
  return wallet;
}
