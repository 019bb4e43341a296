/** Names to new values. `undefined` deletes. */
export type Changes = Map<string, Uint8Array | undefined>;

/** Where the vault keeps its bytes: IndexedDB in the extension, memory in tests. */
export interface Store {
  get(name: string): Promise<Uint8Array | undefined>;
  /** Every entry whose name begins with the prefix. */
  list(prefix: string): Promise<Map<string, Uint8Array>>;
  /** All or nothing, and durable once it resolves. */
  write(changes: Changes): Promise<void>;
  /** A sentence for the person, if the store is less private than it should be. */
  warning?(): Promise<string | undefined>;
}

/** JSON values that outlive the worker and not the browser, and never reach the disk. */
export interface SessionStore {
  get(name: string): Promise<unknown>;
  set(name: string, value: unknown): Promise<void>;
  remove(name: string): Promise<void>;
}

/** One typed value in the session store. Only our own code writes there, so it is not checked. */
export class SessionValue<T> {
  constructor(
    private readonly store: SessionStore,
    private readonly name: string,
  ) {}

  async get(): Promise<T | undefined> {
    return (await this.store.get(this.name)) as T | undefined;
  }

  set(value: T): Promise<void> {
    return this.store.set(this.name, value);
  }

  clear(): Promise<void> {
    return this.store.remove(this.name);
  }
}
