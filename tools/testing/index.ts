import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright-core';
import type { Network } from '../../src/index.ts';
import { type BrowserOptions, launchBrowser, type LaunchedBrowser } from './launch-browser.ts';
import * as screens from './screens.ts';
import { stopWorker } from './stop-worker.ts';

/**
 * How `launchWallet` starts the browser.
 *
 * @example
 * const options: LaunchOptions = { profile: '.profiles/alice', networks, headless: false };
 * const alice = await launchWallet(options);
 */
export interface LaunchOptions {
  /** A folder that keeps the wallet between launches. By default, a temporary one. */
  profile?: string;
  /** Takes the place of the wallet's networks, so that it reaches no other. */
  networks?: readonly Network[];
  /** True by default. */
  headless?: boolean;
  /** Passed on to Playwright's `launchPersistentContext`. */
  browser?: BrowserOptions;
}

/** With no screen, Chromium would emulate a graphics card, which is slower than going without. */
const HEADLESS_SAVINGS = ['--disable-gpu', '--disable-software-rasterizer'];

const POPUP_SIZE = { width: 380, height: 600 };
const APPROVAL_SIZE = { width: 400, height: 630 };
const APPROVAL_TIMEOUT = 30_000;
const POLL_INTERVAL = 25;

/**
 * Starts Chromium with the real extension. Everything is done by clicking the wallet's own UI.
 *
 * @example
 * const wallet = await launchWallet();
 * await wallet.setUp({ password: 'correct horse' });
 * const page = await wallet.context.newPage();
 * await page.goto('http://localhost:3000');
 * await page.getByRole('button', { name: 'Sign in' }).click();
 * await wallet.approve();
 */
export async function launchWallet(options: LaunchOptions = {}): Promise<TestWallet> {
  const { profile = '', headless = true, networks, browser } = options;
  const args = [...(headless ? HEADLESS_SAVINGS : []), ...(browser?.args ?? [])];
  return new TestWallet(await launchBrowser(profile, { ...browser, args, headless }), networks);
}

/**
 * The extension in a running browser, and the steps that a person takes in it.
 *
 * @example
 * async function signIn(wallet: TestWallet, url: string): Promise<void> {
 *   const page = await wallet.context.newPage();
 *   await page.goto(url);
 *   await page.getByRole('button', { name: 'Sign in' }).click();
 *   await wallet.approve();
 * }
 */
class TestWallet {
  /** Playwright's browser context. Open the site under test in it. */
  readonly context: BrowserContext;
  /** Such as `chrome-extension://…`, without a trailing slash. */
  readonly extensionOrigin: string;
  #networksToApply?: readonly Network[];

  constructor({ context, extensionOrigin }: LaunchedBrowser, networks?: readonly Network[]) {
    this.context = context;
    this.extensionOrigin = extensionOrigin;
    this.#networksToApply = networks;
  }

  /**
   * Goes through the first run: restores the phrase if one is given, else makes a new one.
   *
   * @example
   * const { phrase } = await wallet.setUp({ password: 'correct horse' });
   * const twin = await launchWallet();
   * await twin.setUp({ password: 'battery staple', phrase });
   */
  async setUp(options: { password: string; phrase?: string }): Promise<{ phrase: string }> {
    const page = await this.openTab();
    if ((await screens.statusShown(page)) !== 'new') {
      throw new Error('This profile already has a wallet. Call unlock() instead.');
    }

    await this.#applyNetworks(page);
    const phrase = await (options.phrase === undefined
      ? screens.createPhrase(page)
      : screens.enterPhrase(page, options.phrase));
    await screens.choosePassword(page, options.password);

    // The wallet opened a first-run tab of its own when it was installed.
    for (const tab of this.#pages('tab.html')) await tab.close();
    return { phrase };
  }

  /** Does nothing when the wallet is unlocked. An approval window that is waiting goes on. */
  async unlock(password: string): Promise<void> {
    await this.#inTab(async (page) => {
      const status = await screens.statusShown(page);
      if (status === 'new') throw new Error('This profile has no wallet. Call setUp() first.');
      if (status === 'locked') await screens.enterPassword(page, password);
      await this.#applyNetworks(page);
    });
  }

  /** Does nothing unless the wallet is unlocked. */
  async lock(): Promise<void> {
    await this.#inTab(async (page) => {
      if ((await screens.statusShown(page)) !== 'unlocked') return;
      await screens.press(page, 'Lock');
      await page.getByRole('heading', { name: 'Welcome back' }).waitFor();
    });
  }

  /** Waits for the next approval window, and approves it with its defaults. */
  async approve(): Promise<void> {
    await screens.decide(await this.approvalWindow(), 'approve');
  }

  /** Waits for the next approval window, and declines it. The site gets the code `declined`. */
  async decline(): Promise<void> {
    await screens.decide(await this.approvalWindow(), 'decline');
  }

  /**
   * The open approval window, or the next, for a test that wants to read or change its choices.
   *
   * @example
   * const approval = await wallet.approvalWindow();
   * await approval.getByRole('radio', { name: 'Work' }).check();
   * await wallet.approve();
   */
  async approvalWindow(): Promise<Page> {
    for (const deadline = Date.now() + APPROVAL_TIMEOUT; Date.now() < deadline;) {
      const [page] = this.#pages('approval.html');
      if (page && (await resize(page))) return page;
      await sleep(POLL_INTERVAL);
    }
    throw new Error(`No approval window opened within ${APPROVAL_TIMEOUT / 1000} seconds.`);
  }

  /** The toolbar's popup, in a page of the same size. */
  async openPopup(): Promise<Page> {
    const page = await this.context.newPage();
    await page.setViewportSize(POPUP_SIZE);
    await page.goto(`${this.extensionOrigin}/popup.html`);
    return page;
  }

  /** The wallet at full size. */
  async openTab(): Promise<Page> {
    const page = await this.context.newPage();
    await page.goto(`${this.extensionOrigin}/tab.html`);
    return page;
  }

  /** Stops the service worker, as the browser does at will. The next message starts a new one. */
  async stopWorker(): Promise<void> {
    const page = await this.context.newPage();
    await stopWorker(page, this.extensionOrigin);
    await page.close();
  }

  /** Closes the browser. A temporary profile goes with it. */
  close(): Promise<void> {
    return this.context.close();
  }

  async #applyNetworks(page: Page): Promise<void> {
    if (!this.#networksToApply) return;
    await screens.importNetworks(page, this.#networksToApply, { replace: true });
    this.#networksToApply = undefined;
  }

  async #inTab(work: (page: Page) => Promise<void>): Promise<void> {
    const page = await this.openTab();
    try {
      await work(page);
    } finally {
      await page.close();
    }
  }

  #pages(file: string): Page[] {
    return this.context
      .pages()
      .filter((it) => it.url().startsWith(`${this.extensionOrigin}/${file}`));
  }
}

/** Playwright gives every window the same viewport. False for one that is already closing. */
function resize(page: Page): Promise<boolean> {
  return page.setViewportSize(APPROVAL_SIZE).then(
    () => true,
    () => false,
  );
}

export type { TestWallet };
