import type { IdentityError } from '../../src/provider.ts';
import type { SiteMethod, SiteResult } from '../messages/site-requests.ts';
import {
  type IdentityChanged,
  type PageCall,
  type SiteFailure,
  type SiteOutcome,
  TO_PAGE,
  TO_RELAY,
  type ToPage,
} from '../messages/site-wire.ts';

// The page's end of the line to the relay.

export const listeners = new Set<(identity: IdentityChanged['identity']) => void>();

const waiting = new Map<number, (outcome: SiteOutcome) => void>();
let lastId = 0;

export function errorFrom({ message, ...facts }: SiteFailure): IdentityError {
  return Object.assign(new Error(message), { name: 'IdentityError', ...facts });
}

function toRelay(message: PageCall): void {
  window.dispatchEvent(new CustomEvent(TO_RELAY, { detail: JSON.stringify(message) }));
}

/** Aborting withdraws the request, which closes its window. */
export function call<Method extends SiteMethod>(
  method: Method,
  params: unknown = {},
  signal?: AbortSignal,
): Promise<SiteResult<Method>> {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    waiting.set(id, (outcome) => {
      if ('error' in outcome) reject(errorFrom(outcome.error));
      else resolve(outcome.result as SiteResult<Method>);
    });
    signal?.addEventListener('abort', () => toRelay({ id, withdraw: true }));

    try {
      toRelay({ id, method, params });
    } catch {
      waiting.delete(id);
      throw errorFrom({ code: 'invalid-request', message: 'The parameters are not plain JSON.' });
    }
  });
}

/** Whether the wallet has refused to take a call at all, so that the browser should have it. */
export function isForBrowser(error: unknown): boolean {
  return (error as Partial<IdentityError>).code === 'unsupported';
}

window.addEventListener(TO_PAGE, (event) => {
  const message = JSON.parse((event as CustomEvent<string>).detail) as ToPage;
  if ('event' in message) {
    // Each in a task of its own, so that one that throws does not silence the rest.
    for (const listener of listeners) queueMicrotask(() => listener(message.identity));
    return;
  }
  waiting.get(message.id)?.(message);
  waiting.delete(message.id);
});
