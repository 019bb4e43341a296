import { describe, expect, test } from 'vitest';
import { TesseraError } from '../base/errors.ts';
import { MINUTE, SECOND } from '../base/time.ts';
import { MemorySessionStore } from '../vault/memory-store.ts';
import { Approvals } from './approvals.ts';
import { FinalError } from './handler.ts';
import { hasPendingApprovals } from './pending-approvals.ts';

const SHOP = 'https://shop.example';
const NEWS = 'https://news.example';
const WAITING = { awaitingApproval: true };
const YES = { answer: 'yes' };
const failure = (code) => ({ error: { code, message: expect.any(String) } });
const never = () => new Promise(() => undefined);
const fails = (error) => () => Promise.reject(error);

/** A browser, whose session store and windows outlive its workers. */
function newBrowser(stages = {}) {
  const store = new MemorySessionStore();
  const browser = { store, now: 0, windows: new Map(), wakes: [], carriedOut: [] };
  let lastId = 0;

  const handler = {
    review: async ({ params, prepared }) => ({ kind: 'sign', params, prepared }),
    async carryOut({ id }, { answer }) {
      browser.carriedOut.push(id);
      return answer;
    },
    ...stages,
  };
  const host = {
    async openWindow(approvalId) {
      browser.windows.set(++lastId, approvalId);
      return lastId;
    },
    findWindow: async (id) => [...browser.windows].find(([, shown]) => shown === id)?.[0],
    closeWindow: async (windowId) => void browser.windows.delete(windowId),
  };

  /** The worker does so many things to the outside world, and then nothing ever again. */
  browser.startWorker = () => {
    const life = { stepsLeft: Infinity };
    life.ended = new Promise((resolve) => (life.end = resolve));
    const mortal = (object, names = Object.keys(object)) =>
      Object.fromEntries(
        names.map((name) => [
          name,
          (...args) => (life.stepsLeft-- > 0 ? object[name](...args) : (life.end(), never())),
        ]),
      );
    const approvals = new Approvals({
      handlers: { sign: mortal(handler) },
      isRefusal: ({ code }) => code === 'unsupported',
      host: { ...mortal(host), wakeAt: (time) => browser.wakes.push(time) },
      sessionStore: mortal(store, ['get', 'set']),
      clock: () => browser.now,
    });
    /** True if the worker stopped before the work was done. */
    const stopsDuring = (work, steps) => {
      life.stepsLeft = steps;
      return Promise.race([work().then(() => false), life.ended.then(() => true)]);
    };
    browser.worker = Object.assign(approvals, { stopsDuring });
    return browser.worker;
  };

  browser.newPage = (origin = SHOP) => {
    const heard = [];
    return { key: `${origin} ${++lastId}`, origin, heard, send: (it) => heard.push(it) };
  };

  /** As the router does for a call, whether it is new or sent again. */
  browser.call = async (page, params = {}) => {
    browser.worker.attach(page);
    if (!(await browser.worker.resume(page))) await browser.worker.ask(page, 'sign', params);
  };

  browser.ask = async (origin, params) => {
    const page = browser.newPage(origin);
    await browser.call(page, params);
    const [windowId, id] = [...browser.windows].at(-1);
    return { page, id, windowId };
  };

  browser.startWorker();
  return browser;
}

const outcomes = ({ heard }) => heard.filter((it) => !it.awaitingApproval);

describe('a request', () => {
  test('is shown, carried out as chosen, and forgotten once the page has its answer', async () => {
    const { ask, worker, windows, store } = newBrowser();
    const { page, id } = await ask(SHOP, { nonce: 'n' });
    expect(await worker.review(id)).toEqual({ kind: 'sign', params: { nonce: 'n' } });

    await worker.approve(id, YES);
    expect(page.heard).toEqual([WAITING, { result: 'yes' }]);
    expect(windows.size).toBe(0);
    expect(await hasPendingApprovals(store)).toBe(true);
    await worker.detach(page);
    expect(await hasPendingApprovals(store)).toBe(false);
  });

  test('is declined by closing its window, and by no other', async () => {
    const { ask, worker, carriedOut } = newBrowser();
    const [shop, news] = [await ask(SHOP), await ask(NEWS)];
    await worker.windowClosed(shop.windowId);
    await worker.windowClosed(999);
    expect([outcomes(shop.page), outcomes(news.page)]).toEqual([[failure('declined')], []]);
    expect(carriedOut).toEqual([]);
  });

  test('is settled once, whichever decisions race', async () => {
    const { ask, worker, carriedOut } = newBrowser();
    const { page, id, windowId } = await ask();
    await Promise.all([worker.approve(id, YES), worker.approve(id, { answer: 'again' })]);
    await Promise.all([worker.decline(id), worker.windowClosed(windowId)]);
    expect(outcomes(page)).toEqual([{ result: 'yes' }]);
    expect(carriedOut).toHaveLength(1);
    await expect(worker.approve(id, YES)).rejects.toMatchObject({ code: 'expired' });
  });

  test('dies with its page, and no other does', async () => {
    const { ask, worker, windows } = newBrowser();
    const [shop, news] = [await ask(SHOP), await ask(NEWS)];
    await worker.detach(shop.page);
    expect([...windows.values()]).toEqual([news.id]);
    await expect(worker.approve(shop.id, YES)).rejects.toMatchObject({ code: 'expired' });
  });

  test('outlives an old port that closes after the page has connected again', async () => {
    const { ask, call, worker } = newBrowser();
    const { page, id } = await ask();
    await call({ ...page });
    await worker.detach(page);
    await worker.approve(id, YES);
    expect(outcomes(page)).toEqual([{ result: 'yes' }]);
  });

  test('expires after ten minutes, at its alarm', async () => {
    const browser = newBrowser();
    const { page } = await browser.ask();
    expect(browser.wakes).toEqual([10 * MINUTE]);
    browser.now = 10 * MINUTE - 1;
    await browser.worker.expireOverdue();
    expect(outcomes(page)).toEqual([]);

    browser.now++;
    await browser.worker.expireOverdue();
    expect([outcomes(page), browser.windows.size]).toEqual([[failure('expired')], 0]);
  });

  test('cannot be approved late although its alarm never rang', async () => {
    const browser = newBrowser();
    const { page, id } = await browser.ask();
    browser.now = 10 * MINUTE;
    await expect(browser.worker.approve(id, YES)).rejects.toMatchObject({ code: 'expired' });
    expect([outcomes(page), browser.carriedOut]).toEqual([[failure('expired')], []]);
  });

  test('that the person began is screened, needs no page, and leaves nothing behind', async () => {
    const screen = async ({ params, fromPerson }) => {
      if (!fromPerson || params.isBad) throw new TesseraError('invalid-input', 'The link is bad.');
    };
    const { worker, windows, carriedOut, store } = newBrowser({ screen });
    await expect(worker.askForPerson('', 'sign', { isBad: true })).rejects.toThrow('link is bad');
    await worker.askForPerson('', 'sign', {});
    await worker.dropAbandoned();

    const [id] = windows.values();
    await worker.approve(id, YES);
    expect([carriedOut, windows.size, await hasPendingApprovals(store)]).toEqual([[id], 0, false]);
  });
});

describe('a handler', () => {
  test('prepares once, for every window and worker', async () => {
    let times = 0;
    const browser = newBrowser({ prepare: async () => ({ times: ++times }) });
    const { id } = await browser.ask();
    const reviews = await Promise.all([browser.worker.review(id), browser.worker.review(id)]);
    reviews.push(await browser.startWorker().review(id));
    expect(reviews.map(({ prepared }) => prepared.times)).toEqual([1, 1, 1]);
  });

  test('that is slow to prepare does not hold up declining', async () => {
    let begin;
    const begun = new Promise((resolve) => (begin = resolve));
    const { ask, worker } = newBrowser({ prepare: () => (begin(), never()) });
    const { page, id } = await ask();
    void worker.review(id);
    await begun;
    await worker.decline(id);
    expect(outcomes(page)).toEqual([failure('declined')]);
  });

  test('that remembers a consent answers without a decision', async () => {
    const { ask, worker } = newBrowser({ remembered: async () => 'known' });
    const { page, id } = await ask();
    expect(await worker.review(id)).toEqual({ kind: 'done' });
    expect(outcomes(page)).toEqual([{ result: 'known' }]);
  });

  test('that refuses tells the person first, and the site no details', async () => {
    const error = new TesseraError('unsupported', 'The DID cannot.', { did: 'did:example:secret' });
    const { ask, worker } = newBrowser({ review: fails(error) });
    const { page, id } = await ask();
    expect(await worker.review(id)).toEqual({ kind: 'refused', reason: error.message });
    expect(outcomes(page)).toEqual([]);
    await worker.decline(id);
    expect(outcomes(page)).toEqual([{ error: { code: 'unsupported', message: error.message } }]);
  });

  test.each([
    ['review', (worker, id) => worker.review(id)],
    ['carryOut', (worker, id) => worker.approve(id, YES)],
  ])('whose %s fails leaves the person to decide, and the site unaware', async (stage, act) => {
    const error = new TesseraError('locked', 'The wallet is locked.');
    let times = 0;
    const { ask, worker, windows } = newBrowser({ [stage]: () => (times++, fails(error)()) });
    const { page, id } = await ask();
    await expect(act(worker, id)).rejects.toBe(error);
    expect([outcomes(page), windows.size]).toEqual([[], 1]);
    await worker.decline(id);
    expect([outcomes(page), times]).toEqual([[failure('declined')], 1]);
  });

  test('that fails for good tells the site', async () => {
    const error = new FinalError('unreachable', 'The update may still take effect.');
    const { ask, worker, windows } = newBrowser({ carryOut: fails(error) });
    const { page, id } = await ask();
    await worker.approve(id, YES);
    expect([outcomes(page), windows.size]).toEqual([[failure('unreachable')], 0]);
  });

  test('may answer a refusal with a result', async () => {
    const { ask, worker } = newBrowser({ onDecline: async () => null });
    const { page, id } = await ask();
    await worker.decline(id);
    expect(outcomes(page)).toEqual([{ result: null }]);
  });
});

describe('limits', () => {
  const BUSY = { code: 'busy' };

  test('an origin has one request at a time, even if two come at once', async () => {
    const { ask, worker, windows } = newBrowser();
    const [first, second] = await Promise.allSettled([ask(SHOP), ask(SHOP)]);
    expect([second.reason, windows.size]).toMatchObject([BUSY, 1]);
    await ask(NEWS);
    await worker.decline(first.value.id);
    await ask(SHOP);
    expect(windows.size).toBe(2);
  });

  test('a pasted link keeps its window, even if a second comes at once', async () => {
    const { worker, windows } = newBrowser();
    const pastes = ['first', 'second'].map((link) => worker.askForPerson('', 'sign', link));
    const [, second] = await Promise.allSettled(pastes);
    expect([second.reason, windows.size]).toMatchObject([BUSY, 1]);
  });

  test('all waiting requests together take at most 4 MB', async () => {
    const { ask, worker } = newBrowser();
    const large = 'x'.repeat(2.5 * 1024 * 1024);
    const { page } = await ask(SHOP, large);
    await expect(ask(NEWS, large)).rejects.toMatchObject(BUSY);
    await worker.detach(page);
    await expect(ask(NEWS, large)).resolves.toBeDefined();
  });

  async function askAndLeave(browser, times) {
    for (let left = times; left > 0; left--) {
      await browser.worker.detach((await browser.ask()).page);
      browser.now += SECOND;
    }
  }

  test('five unwanted windows shut that site out until the first is a minute old', async () => {
    const browser = newBrowser();
    await askAndLeave(browser, 5);
    browser.startWorker();
    const details = { retryAfter: 55 * SECOND };
    await expect(browser.ask()).rejects.toMatchObject({ ...BUSY, details });
    await browser.ask(NEWS);

    browser.now += details.retryAfter;
    await browser.ask();
    expect(browser.windows.size).toBe(2);
  });

  test('a site is repeating from its second unwanted window, until one is approved', async () => {
    const browser = newBrowser();
    const { worker, ask } = browser;
    await askAndLeave(browser, 4);
    const fifth = await ask();
    expect(await worker.isRepeating(fifth.id)).toBe(true);
    await worker.approve(fifth.id, YES);
    expect(await worker.isRepeating((await ask()).id)).toBe(false);
  });

  test('a request that is turned away as the second does not count as a window', async () => {
    const { ask, worker } = newBrowser();
    const { id } = await ask();
    await expect(ask()).rejects.toMatchObject(BUSY);
    expect(await worker.isRepeating(id)).toBe(false);
  });
});

describe('a worker that stops', () => {
  /** Runs the story with a stop at each step in turn, until the worker outlives it. */
  async function atEachStep(story) {
    let steps = 0;
    while (await story(newBrowser(), steps)) steps++;
    expect(steps).toBeGreaterThan(4);
  }

  test('while asking leaves a request that the next one shows and can answer', () =>
    atEachStep(async (browser, steps) => {
      const page = browser.newPage();
      const stopped = await browser.worker.stopsDuring(() => browser.call(page), steps);
      browser.startWorker();
      await browser.call(page);

      expect(browser.windows.size).toBe(1);
      await browser.worker.approve([...browser.windows.values()][0], YES);
      expect([outcomes(page), browser.windows.size]).toEqual([[{ result: 'yes' }], 0]);
      return stopped;
    }));

  test('while asking leaves no window behind a page that is gone', () =>
    atEachStep(async (browser, steps) => {
      const page = browser.newPage();
      const stopped = await browser.worker.stopsDuring(() => browser.call(page), steps);
      await browser.startWorker().dropAbandoned();
      expect(browser.windows.size).toBe(0);
      return stopped;
    }));

  test('while opening a pasted link does not stand in the way of the next', () =>
    atEachStep(async (browser, steps) => {
      const paste = (link) => browser.worker.askForPerson('', 'sign', link);
      if (!(await browser.worker.stopsDuring(() => paste('first'), steps))) return false;
      browser.startWorker();
      await paste('second');

      expect(browser.windows.size).toBe(1);
      const [id] = browser.windows.values();
      expect(await browser.worker.review(id)).toMatchObject({ params: 'second' });
      return true;
    }));

  test.each([
    ['the page calls again', (browser, { page }) => browser.call(page)],
    ['the window is closed', (browser, { windowId }) => browser.worker.windowClosed(windowId)],
  ])('while approving never reports as declined what was done, when %s', (_, goOn) =>
    atEachStep(async (browser, steps) => {
      const asked = await browser.ask();
      const { page, id } = asked;
      const { worker } = browser;
      if (!(await worker.stopsDuring(() => worker.approve(id, YES), steps))) return false;
      const wasChosen = (await browser.store.get('approvals')).includes('"choice"');

      browser.startWorker();
      await goOn(browser, asked);
      if (outcomes(page).length === 0) await browser.call(page);
      await browser.worker.decline(id);
      expect(outcomes(page)).toEqual([wasChosen ? { result: 'yes' } : failure('declined')]);
      // A handler may run again, and knows the request by its id.
      expect([...new Set(browser.carriedOut)]).toEqual(wasChosen ? [id] : []);

      await browser.worker.detach(page);
      expect([browser.windows.size, await hasPendingApprovals(browser.store)]).toEqual([0, false]);
      return true;
    }),
  );

  test('while declining leaves nothing carried out, and the page declined', () =>
    atEachStep(async (browser, steps) => {
      const { page, id, windowId } = await browser.ask();
      const { worker } = browser;
      if (!(await worker.stopsDuring(() => worker.windowClosed(windowId), steps))) return false;
      await browser.startWorker().decline(id);
      await browser.call(page);
      expect([outcomes(page), browser.carriedOut]).toEqual([[failure('declined')], []]);
      return true;
    }));

  test('leaves requests that the next one drops unless their page calls again', async () => {
    const browser = newBrowser();
    const [, news] = [await browser.ask(SHOP), await browser.ask(NEWS)];
    browser.startWorker();
    await browser.call(news.page);
    await browser.worker.dropAbandoned();
    expect([...browser.windows.values()]).toEqual([news.id]);
  });
});
