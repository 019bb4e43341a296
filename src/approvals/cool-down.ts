import { TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import { type Clock, MINUTE } from '../base/time.ts';
import { type SessionStore, SessionValue } from '../vault/store.ts';

const PERIOD = MINUTE;
const MAX_UNWANTED = 5;

/** Keeps a site from opening one window after another until the person gives in. */
export class CoolDown {
  /** By origin: when each of its windows opened since the person last approved one. */
  readonly #opened: SessionValue<Record<string, number[]>>;
  readonly #mutex = new Mutex();

  constructor(
    store: SessionStore,
    private readonly clock: Clock,
  ) {
    this.#opened = new SessionValue(store, 'cool-down');
  }

  /** Counts windows and not refusals, since a page can also close its own by reloading. */
  async beforeWindow(origin: string): Promise<void> {
    await this.#change(origin, (recent) => {
      if (recent.length < MAX_UNWANTED) return [...recent, this.clock()];
      const retryAfter = Math.min(...recent) + PERIOD - this.clock();
      const message = `${origin} has asked too often, and may ask again in a minute.`;
      throw new TesseraError('busy', message, { retryAfter });
    });
  }

  approved(origin: string): Promise<void> {
    return this.#change(origin, () => []);
  }

  async isRepeating(origin: string): Promise<boolean> {
    return ((await this.#opened.get())?.[origin]?.length ?? 0) > 1;
  }

  #change(origin: string, edit: (recent: number[]) => number[]): Promise<void> {
    return this.#mutex.run(async () => {
      const all = Object.entries((await this.#opened.get()) ?? {}).flatMap(([site, times]) => {
        const recent = times.filter((time) => this.clock() - time < PERIOD);
        return recent.length > 0 ? [[site, recent] as const] : [];
      });
      const recent = Object.fromEntries(all);
      await this.#opened.set({ ...recent, [origin]: edit(recent[origin] ?? []) });
    });
  }
}
