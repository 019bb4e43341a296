import { hasCode } from '../../src/base/errors.ts';
import { SECOND } from '../../src/base/time.ts';
import type { Monitor } from '../../src/wallet/core/monitor.ts';
import { browser } from '../browser.ts';

/** Browsers stop a worker after 30 seconds without an event or a call of their own APIs. */
const HEARTBEAT = 20 * SECOND;
const SAVE_DELAY = SECOND;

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
