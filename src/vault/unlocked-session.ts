import { TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import type { Clock } from '../base/time.ts';
import { base64 } from '../crypto/encoding.ts';
import { SESSION_NAME, type Unlocked } from './session-snapshot.ts';
import { RecordCipher } from './record-cipher.ts';
import { sayingFirst, withPlainSessionFailures } from './storage-failures.ts';
import { type SessionStore, SessionValue } from './store.ts';

export function lockedError(): TesseraError {
  return new TesseraError('locked', 'The wallet is locked.');
}

/** The data key for as long as the vault is unlocked. It outlives the worker, not the browser. */
export class UnlockedSession {
  /** Grows before the records move to a new key, which spoils a read that is under way. */
  keyChanges = 0;
  readonly #stored: SessionValue<Unlocked>;
  readonly #mutex = new Mutex();
  #loaded?: { unlocked: Unlocked; cipher: RecordCipher };

  constructor(
    store: SessionStore,
    private readonly clock: Clock,
    private readonly onEnd: () => void,
  ) {
    this.#stored = new SessionValue(withPlainSessionFailures(store), SESSION_NAME);
  }

  begin(dataKey: Uint8Array, idleLimit: number, snapshot: unknown): Promise<void> {
    return this.#mutex.run(async () => {
      const deadline = this.clock() + idleLimit;
      await this.#stored.set({ dataKey: base64.encode(dataKey), idleLimit, deadline, snapshot });
      this.#loaded = undefined;
    });
  }

  end(): Promise<void> {
    return sayingFirst(
      'The wallet is not locked.',
      this.#mutex.run(() => this.#forget()),
    );
  }

  /** Undefined while locked. Timers stop when a computer sleeps, so each use reads the clock. */
  current(): Promise<{ unlocked: Unlocked; cipher: RecordCipher } | undefined> {
    return this.#mutex.run(async () => {
      await this.#load();
      return this.#loaded;
    });
  }

  /** Moves the deadline, unless it has already passed. */
  extend(newIdleLimit?: number): Promise<void> {
    return this.#change((unlocked) => {
      const idleLimit = newIdleLimit ?? unlocked.idleLimit;
      return { ...unlocked, idleLimit, deadline: this.clock() + idleLimit };
    });
  }

  setSnapshot(snapshot: unknown): Promise<void> {
    return this.#change((unlocked) => ({ ...unlocked, snapshot }));
  }

  /**
   * `move` puts the records under the new key, or throws and leaves them. No key is stored meanwhile,
   * so a worker that takes over can never use one that the records are not under. Readers wait.
   */
  replaceKey(dataKey: Uint8Array, move: () => Promise<void>): Promise<void> {
    return this.#mutex.run(async () => {
      const cipher = await RecordCipher.from(dataKey);
      await this.#load();
      const before = this.#loaded;
      if (!before) throw lockedError();

      const { idleLimit, deadline } = before.unlocked;
      await this.#stored.set({ idleLimit, deadline });
      this.keyChanges++;
      let after = before;
      try {
        await move();
        after = { cipher, unlocked: { ...before.unlocked, dataKey: base64.encode(dataKey) } };
      } finally {
        this.#loaded = after;
        // If this fails, the next worker asks for the password.
        await this.#stored.set(after.unlocked).catch(() => undefined);
      }
    });
  }

  #change(edit: (unlocked: Unlocked) => Unlocked): Promise<void> {
    return this.#mutex.run(async () => {
      await this.#load();
      if (!this.#loaded) return;

      const unlocked = edit(this.#loaded.unlocked);
      await this.#stored.set(unlocked);
      this.#loaded = { ...this.#loaded, unlocked };
    });
  }

  async #load(): Promise<void> {
    const unlocked = this.#loaded?.unlocked ?? (await this.#stored.get());
    if (!unlocked) return;
    if (!unlocked.dataKey || this.clock() >= unlocked.deadline) return this.#forget();
    this.#loaded ??= { unlocked, cipher: await RecordCipher.from(base64.decode(unlocked.dataKey)) };
  }

  async #forget(): Promise<void> {
    this.#loaded = undefined;
    await this.#stored.clear();
    this.onEnd();
  }
}
