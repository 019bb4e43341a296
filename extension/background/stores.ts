import { type IDBPDatabase, openDB } from 'idb';
import browser from 'webextension-polyfill';
import type { Changes, SessionStore, Store } from '../../src/vault/store.ts';

const ENTRIES = 'entries';

type Database = IDBPDatabase<{ [ENTRIES]: { key: string; value: Uint8Array } }>;

/** Not `storage.local`, which content scripts can read and write in Firefox. */
export class IndexedDbStore implements Store {
  #database?: Promise<Database>;

  constructor(private readonly name: string) {}

  async get(name: string): Promise<Uint8Array | undefined> {
    return (await this.#open()).get(ENTRIES, name);
  }

  async list(prefix: string): Promise<Map<string, Uint8Array>> {
    const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
    const { store } = (await this.#open()).transaction(ENTRIES);
    const [names, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
    return new Map(values.map((value, index) => [names[index] ?? '', value]));
  }

  async write(changes: Changes): Promise<void> {
    const database = await this.#open();
    const { store, done } = database.transaction(ENTRIES, 'readwrite', { durability: 'strict' });
    const writes = [...changes].map(([name, value]) =>
      value ? store.put(value, name) : store.delete(name),
    );
    await Promise.all([...writes, done]);
  }

  #open(): Promise<Database> {
    const forget = (): void => (this.#database = undefined);
    this.#database ??= openDB<{ [ENTRIES]: { key: string; value: Uint8Array } }>(this.name, 1, {
      upgrade: (database) => void database.createObjectStore(ENTRIES),
      terminated: forget,
    });
    this.#database.catch(forget);
    return this.#database;
  }
}

export const sessionStore: SessionStore = {
  get: async (name) => (await browser.storage.session.get(name))[name],
  set: (name, value) => browser.storage.session.set({ [name]: value }),
  remove: (name) => browser.storage.session.remove(name),
};
