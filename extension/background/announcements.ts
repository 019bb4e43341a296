import { parseUrl } from '../../src/base/http.ts';
import type { Wallet } from '../../src/wallet/wallet.ts';
import { browser } from '../browser.ts';
import type { IdentityChanged } from '../messages/site-wire.ts';
import { EVERYTHING, type WalletChanged } from '../messages/ui-queries.ts';

// Sending fails when nobody is listening, which is no fault.
const ignore = (): void => undefined;

/** The worker before this one may have stopped between storing a change and telling of it. */
export const untoldChanges = new Set([EVERYTHING]);

export async function tellWalletPages(): Promise<void> {
  if (untoldChanges.size === 0) return;
  const message: WalletChanged = { event: 'changed', collections: [...untoldChanges] };
  untoldChanges.clear();
  await browser.runtime.sendMessage(message).catch(ignore);
}

export async function tellSite(origin: string, did: string | null): Promise<void> {
  const message: IdentityChanged = {
    event: 'identityChanged',
    origin,
    identity: did ? { did } : null,
  };
  for (const { id, url = '' } of await browser.tabs.query({})) {
    if (id !== undefined && parseUrl(url)?.origin === origin) {
      browser.tabs.sendMessage(id, message).catch(ignore);
    }
  }
}

/** Counts what waits for the person: identities with unpublished changes, and notices. */
export async function updateBadge(wallet: Wallet): Promise<void> {
  const isUnlocked = (await wallet.vault.status()) === 'unlocked';
  const waiting = isUnlocked
    ? (await wallet.drafts.count()) + (await wallet.notices.list()).length
    : 0;
  await browser.action.setBadgeBackgroundColor({ color: '#4338ca' });
  await browser.action.setBadgeText({ text: waiting > 0 ? String(waiting) : '' });
}
