import type { IdentityError, IdentityProvider } from '../../src/provider.ts';
import type { SiteMethod, SiteResult } from '../messages/site-requests.ts';
import {
  type PageCall,
  type SiteFailure,
  type SiteOutcome,
  TO_PAGE,
  TO_RELAY,
  type ToPage,
} from '../messages/site-wire.ts';

// Runs in the page's own world, where the page can change anything. So it decides nothing.

type Listener = Parameters<IdentityProvider['on']>[1];

const waiting = new Map<number, (outcome: SiteOutcome) => void>();
const listeners = new Set<Listener>();
let lastId = 0;

function errorFrom({ code, message }: SiteFailure): IdentityError {
  return Object.assign(new Error(message), { name: 'IdentityError', code });
}

function call<Method extends SiteMethod>(
  method: Method,
  params: unknown = {},
): Promise<SiteResult<Method>> {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    let detail: string;
    try {
      detail = JSON.stringify({ id, method, params } satisfies PageCall);
    } catch {
      throw errorFrom({ code: 'invalid-request', message: 'The parameters are not plain JSON.' });
    }

    waiting.set(id, (outcome) => {
      if ('error' in outcome) reject(errorFrom(outcome.error));
      else resolve(outcome.result as SiteResult<Method>);
    });
    window.dispatchEvent(new CustomEvent(TO_RELAY, { detail }));
  });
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

const provider: IdentityProvider = {
  version: TESSERA_VERSION,
  connect: () => call('connect'),
  getIdentity: () => call('getIdentity'),
  disconnect: () => call('disconnect'),
  authenticate: (params) => call('authenticate', params),
  storeCredential: (params) => call('storeCredential', params),
  requestPresentation: (params) => call('requestPresentation', params),
  issueCredential: (params) => call('issueCredential', params),
  requestUpdate: (params) => call('requestUpdate', params),

  on(event: string, listener) {
    if (event !== 'identityChanged' || typeof listener !== 'function') {
      const message = 'Call it as on("identityChanged", listener).';
      throw errorFrom({ code: 'invalid-request', message });
    }
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
};

// Writable and configurable, because `identity` is a common name for a page's own helper.
Object.defineProperty(window, 'identity', {
  value: Object.freeze(provider),
  enumerable: true,
  writable: true,
  configurable: true,
});
