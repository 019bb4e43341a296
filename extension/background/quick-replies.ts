/** Answers that need no wallet. Undefined leaves a message to the routers, which check it in full. */
import { readSessionSnapshot, SESSION_NAME } from '../../src/vault/session-snapshot.ts';
import type { ConnectionSnapshot } from '../../src/wallet/sites/sites.ts';
import type { RelayedCall, SiteOutcome } from '../messages/site-wire.ts';
import type { UiReply } from '../messages/ui-requests.ts';
import { type Sender, siteOriginOf } from './senders.ts';
import { sessionStore } from './session-store.ts';

/** As the provider writes it. Many pages call this as they load. */
const GET_IDENTITY = /^\{"id":\d+,"method":"getIdentity","params":\{\}\}$/;

/** Begun while the message that woke the worker is still on its way. */
let readAhead: Promise<unknown> | undefined = sessionStore.get(SESSION_NAME);

const session = { get: (name: string): Promise<unknown> => readAhead ?? sessionStore.get(name) };

/** Only the wallet changes the session, so what was read holds until the wallet is loaded. */
export function dropReadAhead(): void {
  readAhead = undefined;
}

export async function quickSiteReply(
  message: unknown,
  sender?: Sender,
): Promise<SiteOutcome | undefined> {
  try {
    if (!GET_IDENTITY.test((message as RelayedCall).text)) return undefined;
    const origin = siteOriginOf(sender);
    const unlocked = await readSessionSnapshot(session, Date.now());
    if (!unlocked) return { result: null };
    if (!unlocked.snapshot) return undefined;

    const did = (unlocked.snapshot as ConnectionSnapshot)[origin];
    return { result: did ? { did } : null };
  } catch {
    // The router meets the same problem, and has the words for it.
    return undefined;
  }
}

export async function quickUiReply(message: unknown, sender: Sender): Promise<UiReply | undefined> {
  const isStatus = (message as { method?: unknown } | null)?.method === 'wallet.status';
  if (!isStatus || sender.origin !== location.origin) return undefined;
  // The router meets the same problem, and has the words for it.
  const unlocked = await readSessionSnapshot(session, Date.now()).catch(() => undefined);
  return unlocked && !unlocked.isInDoubt ? { result: 'unlocked' } : undefined;
}
