import type { IdentityProvider } from '../../src/provider.ts';
import { call, errorFrom, listeners } from './calls.ts';
import { takeDigitalCredentialCalls } from './digital-credentials.ts';
import { takeWalletLinks } from './links.ts';

// Runs in the page's own world, where the page can change anything. So it decides nothing.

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
      const message = 'window.identity.on() takes "identityChanged" and a function.';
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

takeWalletLinks();
takeDigitalCredentialCalls();
