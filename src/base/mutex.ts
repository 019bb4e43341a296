/** Runs tasks one at a time, in the order in which they arrive. */
export class Mutex {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

/** One queue for each key, so that a slow task holds up only its own kind. */
export class KeyedMutex {
  readonly #mutexes = new Map<string, Mutex>();

  run<T>(key: string, task: () => Promise<T>): Promise<T> {
    const mutex = this.#mutexes.get(key) ?? new Mutex();
    this.#mutexes.set(key, mutex);
    return mutex.run(task);
  }
}
