import type { ApprovalHost } from '../../src/approvals/approvals.ts';
import { browser } from '../browser.ts';

const SIZE = { width: 400, height: 660 };
const MARGIN = 16;

const urlOf = (approvalId: string): string => browser.runtime.getURL(`approval.html#${approvalId}`);

export const approvalHost: ApprovalHost = {
  /** At the top right of the browser, where the person expects the wallet. */
  async openWindow(approvalId) {
    const window = { url: urlOf(approvalId), type: 'popup', focused: true, ...SIZE } as const;
    try {
      const { left = 0, top = 0, width = 0 } = await browser.windows.getLastFocused();
      const position = { left: left + width - SIZE.width - MARGIN, top: top + MARGIN };
      return (await browser.windows.create({ ...window, ...position })).id;
    } catch {
      // Browsers refuse a position that is mostly off the screen.
      return (await browser.windows.create(window)).id;
    }
  },

  async findWindow(approvalId) {
    const pages = await browser.runtime.getContexts({ documentUrls: [urlOf(approvalId)] });
    return pages[0]?.windowId;
  },

  // It fails when the person has closed the window already.
  closeWindow: (windowId) => browser.windows.remove(windowId).catch(() => undefined),

  wakeAt: (time) => void browser.alarms.create(`wake at ${time}`, { when: time }),
};
