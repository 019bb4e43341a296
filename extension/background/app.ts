/** Puts the wallet and its routers together, for the events that `main.ts` passes on. */

import { Approvals } from '../../src/approvals/approvals.ts';
import { SECOND } from '../../src/base/time.ts';
import { Wallet } from '../../src/wallet/wallet.ts';
import { browser } from '../browser.ts';
import type { Review } from '../messages/approvals.ts';
import type { ApprovalMethod } from '../messages/site-requests.ts';
import { EVERYTHING } from '../messages/ui-queries.ts';
import type { UiReply } from '../messages/ui-requests.ts';
import { tellSite, tellWalletPages, untoldChanges, updateBadge } from './announcements.ts';
import { approvalHost } from './approval-host.ts';
import type { Sender } from './senders.ts';
import { sessionStore } from './session-store.ts';
import { isRefusal } from './site-errors.ts';
import { siteHandlers } from './site-handlers/index.ts';
import { SiteRouter } from './site-router.ts';
import { IndexedDbStore, LocalStore } from './stores.ts';
import { armWalletAlarms, CATCH_UP_ALARM, inBackground, Tasks } from './tasks.ts';
import { uiHandlers } from './ui-handlers.ts';
import { routeUiMessage } from './ui-router.ts';

/** Several writes in a row cause one repaint. */
const CHANGE_DELAY = 20;
/** Time for the pages that still wait for an approval to reach a new worker. */
const RECONNECT_GRACE = 5 * SECOND;

const wallet = new Wallet({
  store: new IndexedDbStore('tessera'),
  secondStore: new LocalStore(),
  sessionStore,
  clock: Date.now,
  fetch: (url, init) => fetch(url, init),
  onChange: announceSoon,
  onIdentityChanged: (origin, did) => inBackground(tellSite(origin, did)),
});

const forSites = siteHandlers(wallet);
const approvals = new Approvals<ApprovalMethod, Review>({
  handlers: forSites,
  isRefusal,
  host: approvalHost,
  sessionStore,
  clock: Date.now,
});
const tasks = new Tasks(wallet.monitor);
export const siteRouter = new SiteRouter(forSites, approvals, wallet, tasks);
const forUi = uiHandlers(wallet, approvals);

let announcement: ReturnType<typeof setTimeout> | undefined;

function announceSoon(collections = [EVERYTHING]): void {
  for (const name of collections) untoldChanges.add(name);
  announcement ??= setTimeout(() => {
    announcement = undefined;
    inBackground(Promise.all([tellWalletPages(), updateBadge(wallet), armWalletAlarms(wallet)]));
  }, CHANGE_DELAY);
}

export function answerPage(message: unknown, sender: Sender): Promise<UiReply> {
  return routeUiMessage(forUi, tasks, message, sender);
}

export function windowClosed(windowId: number): void {
  inBackground(approvals.windowClosed(windowId));
}

export function alarmRang(name: string): void {
  inBackground(approvals.expireOverdue());
  // This reads the deadline, which is what locks a wallet whose time is up.
  inBackground(armWalletAlarms(wallet));
  if (name === CATCH_UP_ALARM) inBackground(tasks.run('catch-up', () => wallet.catchUp()));
}

export function screenLocked(): Promise<void> {
  return wallet.vault.lock();
}

export async function installed(): Promise<void> {
  if ((await wallet.vault.status()) === 'new') await browser.tabs.create({ url: 'tab.html' });
}

setTimeout(() => {
  inBackground(approvals.dropAbandoned());
  inBackground(tellWalletPages());
}, RECONNECT_GRACE);
inBackground(wallet.outbox.resume());
