import { hasCode } from '../../src/base/errors.ts';
import { SECOND } from '../../src/base/time.ts';
import type { Monitor } from '../../src/wallet/core/monitor.ts';
import type { Wallet } from '../../src/wallet/wallet.ts';
import { browser } from '../browser.ts';

/** Browsers stop a worker after 30 seconds without an event or a call of their own APIs. */
const HEARTBEAT = 20 * SECOND;
const SAVE_DELAY = SECOND;

export const CATCH_UP_ALARM = 'catch-up';
const LOCK_ALARM = 'lock';
const CATCH_UP_MINUTES = 1;

/** Work that nobody awaits. A lock may cut it short: it goes on after the next unlock. */
export function inBackground(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!hasCode(error, 'locked')) console.error(error);
  });
}

/** Times the worker's tasks, and keeps the worker alive while a slow node is waited for. */
export class Tasks {
  #isSaveDue = false;

  constructor(private readonly monitor: Monitor) {}

  async run<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const heartbeat = setInterval(() => void browser.runtime.getPlatformInfo(), HEARTBEAT);
    try {
      return await this.monitor.timeTask(name, work);
    } finally {
      clearInterval(heartbeat);
      this.#saveSoon();
    }
  }

  #saveSoon(): void {
    if (this.#isSaveDue) return;
    this.#isSaveDue = true;
    setTimeout(() => {
      this.#isSaveDue = false;
      inBackground(this.monitor.save());
    }, SAVE_DELAY);
  }
}

/** A locked wallet can read nothing, so it sets no alarm and is never woken. */
export async function armWalletAlarms(wallet: Wallet): Promise<void> {
  const deadline = await wallet.vault.lockDeadline();
  if (deadline === undefined) {
    await Promise.all([browser.alarms.clear(LOCK_ALARM), browser.alarms.clear(CATCH_UP_ALARM)]);
    return;
  }

  await browser.alarms.create(LOCK_ALARM, { when: deadline });
  const running: unknown = await browser.alarms.get(CATCH_UP_ALARM);
  if (!running) await browser.alarms.create(CATCH_UP_ALARM, { periodInMinutes: CATCH_UP_MINUTES });
}
