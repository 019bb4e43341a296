import { type PlainRecord, RECORD_PREFIX, type RecordCipher } from './record-cipher.ts';
import type { Collection, Transaction } from './records.ts';
import type { MirroredStore } from './mirrored-store.ts';
import type { Changes } from './store.ts';

/** Reads through to the store, and holds changes back until the vault commits them. */
export class StagedTransaction implements Transaction {
  /** The names of the collections that it changes. */
  readonly touched = new Set<string>();
  readonly #staged = new Map<string, PlainRecord | undefined>();

  constructor(
    private readonly stores: MirroredStore,
    readonly cipher: RecordCipher,
  ) {}

  async get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    const name = this.cipher.nameOf(collection.name, id);
    if (this.#staged.has(name)) return this.#staged.get(name)?.record as T | undefined;

    const sealed = await this.stores.main.get(name);
    return sealed && ((await this.stores.open(this.cipher, name, sealed))?.record as T | undefined);
  }

  async list<T>(collection: Collection<T>): Promise<T[]> {
    return (await this.#under(this.cipher.prefixOf(collection.name))).map(
      ({ record }) => record as T,
    );
  }

  /** Every record of every collection. */
  everything(): Promise<PlainRecord[]> {
    return this.#under(RECORD_PREFIX);
  }

  put<T>(collection: Collection<T>, id: string, record: T): void {
    const name = this.cipher.nameOf(collection.name, id);
    this.#staged.set(name, { collection: collection.name, id, record });
    this.touched.add(collection.name);
  }

  delete(collection: Collection<unknown>, id: string): void {
    this.#staged.set(this.cipher.nameOf(collection.name, id), undefined);
    this.touched.add(collection.name);
  }

  async clear(collection: Collection<unknown>): Promise<void> {
    for (const { id } of await this.#under(this.cipher.prefixOf(collection.name))) {
      this.delete(collection, id);
    }
  }

  async transact<Result>(
    change: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    return change(this);
  }

  async encryptedChanges(): Promise<Changes> {
    const entries = [...this.#staged].map(
      async ([name, plain]) => [name, plain && (await this.cipher.encrypt(name, plain))] as const,
    );
    return new Map(await Promise.all(entries));
  }

  /** A damaged record is left out, so that it does not block the rest. */
  async #under(prefix: string): Promise<PlainRecord[]> {
    const stored = await Promise.all(
      [...(await this.stores.main.list(prefix))]
        .filter(([name]) => !this.#staged.has(name))
        .map(([name, sealed]) => this.stores.open(this.cipher, name, sealed)),
    );
    const staged = [...this.#staged].filter(([name]) => name.startsWith(prefix));
    return [...stored, ...staged.map(([, plain]) => plain)].filter((plain) => plain !== undefined);
  }
}
