import type { Changes, SessionStore, Store } from './store.ts';

export class MemoryStore implements Store {
  constructor(readonly entries = new Map<string, Uint8Array>()) {}

  async get(name: string): Promise<Uint8Array | undefined> {
    return this.entries.get(name);
  }

  async list(prefix: string): Promise<Map<string, Uint8Array>> {
    return new Map([...this.entries].filter(([name]) => name.startsWith(prefix)));
  }

  async write(changes: Changes): Promise<void> {
    for (const [name, value] of changes) {
      if (value) this.entries.set(name, value);
      else this.entries.delete(name);
    }
  }
}

export class MemorySessionStore implements SessionStore {
  readonly #values = new Map<string, unknown>();

  async get(name: string): Promise<unknown> {
    return structuredClone(this.#values.get(name));
  }

  async set(name: string, value: unknown): Promise<void> {
    this.#values.set(name, structuredClone(value));
  }

  async remove(name: string): Promise<void> {
    this.#values.delete(name);
  }
}
