import type { PlainRecord, RecordCipher } from './record-cipher.ts';
import type { Collection, Transaction } from './records.ts';
import type { Changes, Store } from './store.ts';

/** Reads through to the store, and holds changes back until the vault commits them. */
export class StagedTransaction implements Transaction {
  readonly #staged = new Map<string, PlainRecord | undefined>();

  constructor(
    private readonly store: Store,
    private readonly cipher: RecordCipher,
  ) {}

  async get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    const name = this.cipher.nameOf(collection.name, id);
    if (this.#staged.has(name)) return this.#staged.get(name)?.record as T | undefined;

    const sealed = await this.store.get(name);
    return sealed && ((await this.cipher.decrypt(name, sealed)).record as T);
  }

  async list<T>(collection: Collection<T>): Promise<T[]> {
    const prefix = this.cipher.prefixOf(collection.name);
    const stored = await Promise.all(
      [...(await this.store.list(prefix))]
        .filter(([name]) => !this.#staged.has(name))
        .map(([name, sealed]) => this.cipher.decrypt(name, sealed)),
    );
    return [...stored, ...this.#staged.values()].flatMap((plain) =>
      plain?.collection === collection.name ? [plain.record as T] : [],
    );
  }

  put<T>(collection: Collection<T>, id: string, record: T): void {
    const name = this.cipher.nameOf(collection.name, id);
    this.#staged.set(name, { collection: collection.name, id, record });
  }

  delete(collection: Collection<unknown>, id: string): void {
    this.#staged.set(this.cipher.nameOf(collection.name, id), undefined);
  }

  async clear(collection: Collection<unknown>): Promise<void> {
    const prefix = this.cipher.prefixOf(collection.name);
    const stored = await this.store.list(prefix);
    for (const name of [...stored.keys(), ...this.#staged.keys()]) {
      if (name.startsWith(prefix)) this.#staged.set(name, undefined);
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
}
