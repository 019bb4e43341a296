import type { PlainRecord } from './record-cipher.ts';
import type { Collection, Transaction } from './records.ts';

/** Records in the clear and in memory, such as those of an opened backup. */
export class RecordSet implements Transaction {
  readonly #records = new Map<string, PlainRecord>();

  constructor(records: PlainRecord[]) {
    for (const { collection, id, record } of records) this.put({ name: collection }, id, record);
  }

  all(): PlainRecord[] {
    return [...this.#records.values()];
  }

  async get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    return this.#records.get(keyOf(collection, id))?.record as T | undefined;
  }

  async list<T>(collection: Collection<T>): Promise<T[]> {
    return this.entries(collection).map(([, record]) => record);
  }

  entries<T>({ name }: Collection<T>): [string, T][] {
    return this.all().flatMap(({ collection, id, record }) =>
      collection === name ? [[id, record as T]] : [],
    );
  }

  put<T>(collection: Collection<T>, id: string, record: T): void {
    this.#records.set(keyOf(collection, id), { collection: collection.name, id, record });
  }

  delete(collection: Collection<unknown>, id: string): void {
    this.#records.delete(keyOf(collection, id));
  }

  async clear(collection: Collection<unknown>): Promise<void> {
    for (const [id] of this.entries(collection)) this.delete(collection, id);
  }

  async transact<Result>(change: (tx: Transaction) => Result | Promise<Result>): Promise<Result> {
    return change(this);
  }
}

function keyOf({ name }: Collection<unknown>, id: string): string {
  return JSON.stringify([name, id]);
}
