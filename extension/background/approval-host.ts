import type { ApprovalHost } from '../../src/approvals/approvals.ts';
import { browser } from '../browser.ts';

const SIZE = { width: 400, height: 660 };
const MARGIN = 16;

export const approvalHost: ApprovalHost = {
  /** At the top right of the browser, where the person expects the wallet. */
  async openWindow(approvalId) {
    const url = `approval.html#${approvalId}`;
    const window = { url, type: 'popup', focused: true, ...SIZE } as const;
    try {
      const { left = 0, top = 0, width = 0 } = await browser.windows.getLastFocused();
      const position = { left: left + width - SIZE.width - MARGIN, top: top + MARGIN };
      return (await browser.windows.create({ ...window, ...position })).id;
    } catch {
      // Browsers refuse a position that is mostly off the screen.
      return (await browser.windows.create(window)).id;
    }
  },

  async closeWindow(windowId) {
    // It fails when the person has closed the window already.
    if (windowId !== undefined) await browser.windows.remove(windowId).catch(() => undefined);
  },

  wakeAt: (time) => void browser.alarms.create(`wake at ${time}`, { when: time }),
};
