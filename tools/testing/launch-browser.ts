import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type BrowserContext, chromium } from 'playwright-core';
import { CHROME_EXTENSION } from '../package-root.ts';
import { requireChromium } from './find-browser.ts';

export type BrowserOptions = NonNullable<Parameters<typeof chromium.launchPersistentContext>[1]>;

export interface LaunchedBrowser {
  context: BrowserContext;
  /** Such as `chrome-extension://…`, without a trailing slash. */
  extensionOrigin: string;
}

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Chromium with the built extension in it. An empty `profile` is a temporary one. */
export async function launchBrowser(
  profile: string,
  options: BrowserOptions,
): Promise<LaunchedBrowser> {
  if (!existsSync(join(CHROME_EXTENSION, 'manifest.json'))) {
    throw new Error('The extension has not been built. Run: npm run build');
  }

  const context = await chromium.launchPersistentContext(profile, {
    executablePath: requireChromium(),
    ...options,
    args: [
      `--disable-extensions-except=${CHROME_EXTENSION}`,
      `--load-extension=${CHROME_EXTENSION}`,
      ...QUIET,
      ...(options.args ?? []),
    ],
  });

  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
  return { context, extensionOrigin: `chrome-extension://${new URL(worker.url()).host}` };
}
