/** A named set of records of one type. */
export interface Collection<T> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly record?: T;
}

export function collection<T>(name: string): Collection<T> {
  return { name };
}

/** The vault, or a transaction on it. Code written against this works alone or as part of more. */
export interface Records {
  get<T>(collection: Collection<T>, id: string): Promise<T | undefined>;
  /** In no particular order. */
  list<T>(collection: Collection<T>): Promise<T[]>;
  /** Stores all of the changes or none. Inside a transaction, it joins that transaction. */
  transact<Result>(change: (transaction: Transaction) => Result | Promise<Result>): Promise<Result>;
}

export interface Transaction extends Records {
  put<T>(collection: Collection<T>, id: string, record: T): void;
  delete(collection: Collection<unknown>, id: string): void;
  /** Deletes every record of the collection. */
  clear(collection: Collection<unknown>): Promise<void>;
}

/** Brings the records of one format version up to the next. */
export type Migration = (transaction: Transaction) => Promise<void>;
