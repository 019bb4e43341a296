import { withPlainSessionFailures } from '../../src/vault/storage-failures.ts';
import type { SessionStore } from '../../src/vault/store.ts';
import { browser } from '../browser.ts';

export const sessionStore: SessionStore = withPlainSessionFailures({
  get: async (name) => (await browser.storage.session.get(name))[name],
  set: (name, value) => browser.storage.session.set({ [name]: value }),
  remove: (name) => browser.storage.session.remove(name),
});
