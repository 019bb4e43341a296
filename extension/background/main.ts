/**
 * The worker's front door. It is small, because all of it is evaluated at every wake. It answers
 * what the session store alone can tell, and loads the wallet for anything else.
 */
import type { Runtime } from 'webextension-polyfill';
import { hasPendingApprovals } from '../../src/approvals/pending-approvals.ts';
import { once } from '../../src/base/once.ts';
import { browser } from '../browser.ts';
import { SITE_PORT, type ToRelay } from '../messages/site-wire.ts';
import type { UiReply } from '../messages/ui-requests.ts';
import { dropReadAhead, quickSiteReply, quickUiReply } from './quick-replies.ts';
import type { Sender } from './senders.ts';
import { sessionStore } from './session-store.ts';

type App = typeof import('./app.ts');

const app = once(() => {
  dropReadAhead();
  return import('./app.ts');
});

function withApp(work: (loaded: App) => unknown): void {
  app().then(work).catch(console.error);
}

/** A port carries one call. */
function servePort(port: Runtime.Port): void {
  const closed = new Promise<void>((resolve) => port.onDisconnect.addListener(() => resolve()));
  const send = (message: ToRelay): void => {
    try {
      port.postMessage(message);
    } catch {
      // The page is gone.
    }
  };
  const receive = (message: unknown): void => {
    port.onMessage.removeListener(receive);
    const { sender } = port;
    void quickSiteReply(message, sender).then((reply) => {
      if (reply) send(reply);
      else withApp(({ siteRouter }) => siteRouter.serve(message, { sender, send, closed }));
    });
  };
  port.onMessage.addListener(receive);
}

async function answerPage(message: unknown, sender: Sender): Promise<UiReply> {
  const reply = await quickUiReply(message, sender);
  if (!reply) return (await app()).answerPage(message, sender);

  // The page will ask for more, so the wallet loads while the page draws itself.
  setTimeout(() => withApp(() => undefined));
  return reply;
}

// A listener that is added later than the first turn misses the event that woke the worker.

browser.runtime.onConnect.addListener((port) => {
  if (port.name === SITE_PORT) servePort(port);
  else port.disconnect();
});

browser.runtime.onMessage.addListener(
  (message: unknown, sender: Sender, reply: (reply: UiReply) => void): true => {
    void answerPage(message, sender).then(reply);
    return true;
  },
);

browser.windows.onRemoved.addListener((windowId) => {
  // The closing of any window wakes the worker, and is seldom its business.
  void hasPendingApprovals(sessionStore).then(
    (any) => any && withApp((it) => it.windowClosed(windowId)),
  );
});

browser.alarms.onAlarm.addListener(({ name }) => withApp((it) => it.alarmRang(name)));

browser.idle.onStateChanged.addListener((state) => {
  if (state === 'locked') withApp((it) => it.screenLocked());
});

browser.runtime.onInstalled.addListener(({ reason }) => {
  if (reason === 'install') withApp((it) => it.installed());
});
