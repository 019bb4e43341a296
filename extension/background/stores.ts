import { type IDBPDatabase, openDB, unwrap } from 'idb';
import { base64, toUtf8 } from '../../src/crypto/encoding.ts';
import type { Changes, Store } from '../../src/vault/store.ts';
import { browser } from '../browser.ts';

const ENTRIES = 'entries';

type Database = IDBPDatabase<{ [ENTRIES]: { key: string; value: Uint8Array } }>;

/** The main store. Unlike `storage.local`, it is closed to content scripts in Firefox too. */
export class IndexedDbStore implements Store {
  #database?: Promise<Database>;

  constructor(private readonly name: string) {}

  get(name: string): Promise<Uint8Array | undefined> {
    return this.#use((database) => database.get(ENTRIES, name));
  }

  list(prefix: string): Promise<Map<string, Uint8Array>> {
    return this.#use(async (database) => {
      const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
      const { store, done } = database.transaction(ENTRIES);
      const [names, values] = await Promise.all([
        store.getAllKeys(range),
        store.getAll(range),
        done,
      ]);
      return new Map(values.map((value, index) => [names[index] ?? '', value]));
    });
  }

  write(changes: Changes): Promise<void> {
    return this.#use(async (database) => {
      const transaction = unwrap(database).transaction(ENTRIES, 'readwrite', {
        durability: 'strict',
      });
      const done = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        // The transaction has the cause. Its requests say only that they were aborted.
        transaction.onabort = () => reject(transaction.error ?? new DOMException('', 'AbortError'));
      });
      try {
        const store = transaction.objectStore(ENTRIES);
        for (const [name, value] of changes) {
          if (value) store.put(value, name);
          else store.delete(name);
        }
      } catch (error) {
        // Else the requests made so far would be committed without the rest.
        done.catch(() => undefined);
        transaction.abort();
        throw error;
      }
      await done;
    });
  }

  /** After a failure the connection may be dead, so the next use opens another. */
  async #use<T>(work: (database: Database) => Promise<T>): Promise<T> {
    const opening = this.#open();
    const database = await opening;
    try {
      return await work(database);
    } catch (error) {
      if (this.#database === opening) this.#database = undefined;
      throw error;
    }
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

/** `storage.local`: other files and other code than IndexedDB, so one fault seldom takes both. */
export class LocalStore implements Store {
  readonly #closing = closeToContentScripts();

  warning(): Promise<string | undefined> {
    return this.#closing;
  }

  async get(name: string): Promise<Uint8Array | undefined> {
    const text = (await browser.storage.local.get(name))[name];
    return text === undefined ? undefined : bytesOf(text);
  }

  async list(prefix: string): Promise<Map<string, Uint8Array>> {
    const entries = Object.entries(await browser.storage.local.get(null));
    return new Map(
      entries
        .filter(([name]) => name.startsWith(prefix))
        .map(([name, text]) => [name, bytesOf(text)]),
    );
  }

  async write(changes: Changes): Promise<void> {
    await this.#closing;
    const kept = [...changes].flatMap(([name, bytes]) =>
      bytes ? [[name, base64.encode(bytes)] as const] : [],
    );
    const removed = [...changes.keys()].filter((name) => !changes.get(name));
    if (kept.length > 0) await browser.storage.local.set(Object.fromEntries(kept));
    if (removed.length > 0) await browser.storage.local.remove(removed);
  }
}

/** Chrome can from version 140, the manifest's oldest. Firefox cannot, and has no such function. */
async function closeToContentScripts(): Promise<string | undefined> {
  const area = browser.storage.local as { setAccessLevel?(options: object): Promise<void> };
  try {
    await area.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' });
    return undefined;
  } catch (error) {
    console.error(error);
    return (
      'This browser could not shut the second copy of your keys away from the scripts that ' +
      'Tessera runs in web pages. The copy is encrypted. Update the browser.'
    );
  }
}

/** Whatever is not base64 becomes bytes that the vault will find damaged. */
function bytesOf(text: unknown): Uint8Array {
  try {
    return base64.decode(String(text));
  } catch {
    return toUtf8(String(text));
  }
}
