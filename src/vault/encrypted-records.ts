import { Mutex } from '../base/mutex.ts';
import type { Clock } from '../base/time.ts';
import { encodeHeader, type Header, HEADER_NAME } from './header.ts';
import { MirroredStore } from './mirrored-store.ts';
import type { PlainRecord } from './record-cipher.ts';
import type { Collection, Records, Transaction } from './records.ts';
import type { SessionStore, Store } from './store.ts';
import { StagedTransaction } from './transaction.ts';
import { lockedError, UnlockedSession } from './unlocked-session.ts';

export interface RecordsOptions {
  store: Store;
  /** Another kind of storage, for a copy of the header and of `vitalCollections`. */
  secondStore: Store;
  vitalCollections: string[];
  sessionStore: SessionStore;
  clock: Clock;
  /** What to keep in the session of one small collection, for `readSessionSnapshot`. */
  snapshot?: { collection: string; of(records: Records): Promise<unknown> };
  /** Called after every stored change, lock and unlock. Without collections, anything may differ. */
  onChange?: (collections?: string[]) => void;
  onLock?: () => void;
}

/** Reads and writes records while the session has their key. Every change is made under one lock. */
export class EncryptedRecords implements Records {
  protected readonly writeLock = new Mutex();
  protected readonly session: UnlockedSession;
  protected readonly stores: MirroredStore;
  /** Whether the main store has been found emptied since the last change was told. */
  #wasMended = false;

  constructor(
    protected readonly options: RecordsOptions,
    readonly version: number,
  ) {
    const { store, secondStore, vitalCollections, sessionStore, clock } = options;
    this.stores = new MirroredStore(store, secondStore, vitalCollections, version);
    this.session = new UnlockedSession(sessionStore, clock, () => {
      options.onLock?.();
      this.announce();
    });
  }

  get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    return this.#read((records) => records.get(collection, id));
  }

  list<T>(collection: Collection<T>): Promise<T[]> {
    return this.#read((records) => records.list(collection));
  }

  /** Decrypts nothing, so it counts a damaged record too. */
  count({ name }: Collection<unknown>): Promise<number> {
    return this.#read(
      async ({ cipher }) => (await this.stores.main.list(cipher.prefixOf(name))).size,
    );
  }

  everything(): Promise<PlainRecord[]> {
    return this.writeLock.run(async () => (await this.beginMended()).everything());
  }

  transact<Result>(
    change: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.writeLock.run(async () => {
      const transaction = await this.beginMended();
      const result = await change(transaction);
      await this.commit(transaction);
      return result;
    });
  }

  async #begin(): Promise<StagedTransaction> {
    const session = await this.session.current();
    if (!session) throw lockedError();
    return new StagedTransaction(this.stores, session.cipher);
  }

  /** Reads take no lock, and one that a new key overtakes would find its records gone. */
  async #read<T>(read: (records: StagedTransaction) => Promise<T>): Promise<T> {
    const { keyChanges } = this.session;
    const found = await read(await this.#begin());
    return keyChanges === this.session.keyChanges ? found : this.#read(read);
  }

  /** Under the write lock only. Else a wiped store would pass for an empty wallet. */
  protected async beginMended(): Promise<StagedTransaction> {
    const transaction = await this.#begin();
    const header = await this.stores.mainHeader();
    // A disk can keep a write that it reported as failed, and with it a new key.
    if (header?.keyId !== undefined && header.keyId !== transaction.cipher.keyId) {
      await this.session.end();
      throw lockedError();
    }
    if (!header) {
      this.#wasMended = true;
      await this.session.setSnapshot(undefined);
      await this.stores.reconcile(transaction.cipher);
    }
    return transaction;
  }

  protected async commit(transaction: StagedTransaction, header?: Header): Promise<void> {
    const changes = await transaction.encryptedChanges();
    if (header) changes.set(HEADER_NAME, encodeHeader(header));
    if (changes.size === 0) return;

    // The snapshot goes first and returns last, so that no stop can leave one that is out of date.
    const { snapshot } = this.options;
    const changesSnapshot = snapshot && transaction.touched.has(snapshot.collection);
    if (changesSnapshot) await this.session.setSnapshot(undefined);
    try {
      await this.stores.write(changes, transaction.cipher);
      // The change is saved, and must not be reported as failed. No snapshot is only slower.
      if (changesSnapshot) await this.#renewSnapshot(transaction).catch(() => undefined);
    } finally {
      // After a failure too, so that open pages show it.
      this.announce(header ? undefined : [...transaction.touched]);
    }
  }

  async #renewSnapshot(records: Records): Promise<void> {
    await this.session.setSnapshot(await this.options.snapshot?.of(records));
  }

  protected announce(collections?: string[]): void {
    this.options.onChange?.(this.#wasMended ? undefined : collections);
    this.#wasMended = false;
  }
}
