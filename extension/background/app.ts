/** Puts the wallet and its routers together, for the events that `main.ts` passes on. */

import { SECOND } from '../../src/base/time.ts';
import { Wallet } from '../../src/wallet/wallet.ts';
import { browser } from '../browser.ts';
import { EVERYTHING } from '../messages/ui-queries.ts';
import type { UiReply } from '../messages/ui-requests.ts';
import { armWalletAlarms, CATCH_UP_ALARM, wakeAt } from './alarms.ts';
import { tellSite, tellWalletPages, untoldChanges, updateBadge } from './announcements.ts';
import { Approvals } from './approvals.ts';
import { CoolDown } from './cool-down.ts';
import { PendingApprovals } from './pending-approvals.ts';
import type { Sender } from './senders.ts';
import { sessionStore } from './session-store.ts';
import { siteHandlers } from './site-handlers/index.ts';
import { SiteRouter } from './site-router.ts';
import { IndexedDbStore, LocalStore } from './stores.ts';
import { inBackground, Tasks } from './tasks.ts';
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
const coolDown = new CoolDown(sessionStore, Date.now);
const approvals = new Approvals(
  new PendingApprovals(sessionStore),
  forSites,
  coolDown,
  Date.now,
  wakeAt,
);
const tasks = new Tasks(wallet.monitor);
export const siteRouter = new SiteRouter(forSites, approvals, wallet, tasks);
const forUi = uiHandlers(wallet, approvals, coolDown);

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
