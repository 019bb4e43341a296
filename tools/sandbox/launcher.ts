import { CHROME_EXTENSION } from '../package-root.ts';
import { ensureChromium, isRoot } from '../testing/find-browser.ts';
import { launchBrowser, type LaunchedBrowser } from '../testing/launch-browser.ts';
import { importNetworks, statusShown } from '../testing/screens.ts';
import { forgetStaleWorker } from '../testing/stale-worker.ts';
import type { Sandbox } from './index.ts';

export interface OpenBrowser extends LaunchedBrowser {
  closed: Promise<unknown>;
  close(): Promise<void>;
}

/** A browser for a person: the extension, a kept profile, the local network and the demo site. */
export async function openBrowser(sandbox: Sandbox, profile: string): Promise<OpenBrowser> {
  const { context, extensionOrigin } = await launch(profile);
  const closed = context.waitForEvent('close', { timeout: 0 });

  // Playwright would otherwise keep downloads, such as an export, in a folder that it deletes.
  const session = await context.browser()?.newBrowserCDPSession();
  await session?.send('Browser.setDownloadBehavior', { behavior: 'default' });

  const demo = context.pages()[0] ?? (await context.newPage());
  await demo.goto(sandbox.demoUrl);

  const wallet = await context.newPage();
  await wallet.goto(`${extensionOrigin}/tab.html`);
  const addNetworks = (): Promise<void> =>
    importNetworks(wallet, sandbox.networks, { replace: false });

  if ((await statusShown(wallet)) === 'new') await addNetworks();
  else {
    // The sandbox may have a new port or a new chain, and only an unlocked wallet can be told.
    const unlocked = wallet.getByRole('link', { name: 'Settings' }).waitFor({ timeout: 0 });
    unlocked
      .then(addNetworks)
      .then(() => wallet.getByRole('link', { name: 'Identities' }).click())
      .catch(() => undefined);
  }

  for (const other of context.pages()) {
    if (other !== wallet && other.url().startsWith(extensionOrigin)) await other.close();
  }
  await wallet.bringToFront();

  const close = async (): Promise<void> => {
    await context.close();
    // `npm run dev` may have had the profile store another worker than the one it opened with.
    forgetStaleWorker(profile, CHROME_EXTENSION);
  };
  return { context, extensionOrigin, closed, close };
}

async function launch(profile: string): Promise<LaunchedBrowser> {
  const options = {
    executablePath: ensureChromium(),
    headless: false,
    viewport: null,
    colorScheme: null,
    handleSIGINT: false,
    handleSIGTERM: false,
  };
  try {
    return await launchBrowser(profile, { ...options, chromiumSandbox: !isRoot() });
  } catch (error) {
    if (!/sandbox/i.test(String(error)) || isRoot()) throw error;
    console.error("This system does not allow Chromium's own sandbox. Use it only for the demo.");
    return launchBrowser(profile, options);
  }
}
