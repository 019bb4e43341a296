import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { MemorySessionStore, MemoryStore } from '../../src/vault/memory-store.ts';
import { lightFetch } from '../support/light-fetch.ts';
import { PASSWORD, QUICK_KDF } from '../support/wallet.ts';

/** Remembers its values in a way that can be copied. */
class CopyableSessionStore extends MemorySessionStore {
  names = new Set();

  set(name, value) {
    this.names.add(name);
    return super.set(name, value);
  }

  async copyTo(other) {
    for (const name of this.names) await other.set(name, await this.get(name));
  }
}

/** A browser profile and a ledger. A copy of both costs far less than setting them up again. */
export class World {
  timeOffset = 0;
  passwords = [PASSWORD];
  options = {
    store: new MemoryStore(),
    secondStore: new MemoryStore(),
    sessionStore: new CopyableSessionStore(),
    kdfCost: QUICK_KDF,
    clock: () => Date.now() + this.timeOffset,
    fetch: (url, init) => this.#fetch(url, init),
  };

  /** Without a ledger, the world has no network. */
  static async start(folder, ledger, original) {
    const stateFile = join(folder, crypto.randomUUID());
    if (original && existsSync(original.stateFile)) copyFileSync(original.stateFile, stateFile);
    const node = await ledger?.start({ stateFile });
    const networks = original?.networks ?? (node ? [node.network] : []);
    return Object.assign(new World(), { folder, ledger, stateFile, node, networks });
  }

  async inCopy(use) {
    const copy = await World.start(this.folder, this.ledger, this);
    copy.passwords = this.passwords;
    copy.options.store = new MemoryStore(new Map(this.options.store.entries));
    copy.options.secondStore = new MemoryStore(new Map(this.options.secondStore.entries));
    await this.options.sessionStore.copyTo(copy.options.sessionStore);
    try {
      return await use(copy);
    } finally {
      await copy.close();
    }
  }

  restartBrowser() {
    this.options.sessionStore = new CopyableSessionStore();
  }

  async close() {
    await this.node?.close();
  }

  /** A copied wallet still has the address of the original node. */
  async #fetch(url, init) {
    const known = this.networks[0]?.urls[0];
    if (!known || !url.startsWith(known)) throw new Error(`A test tried to reach ${url}`);
    return lightFetch(this.node.network.urls[0] + url.slice(known.length), init);
  }
}
