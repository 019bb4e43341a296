import { count } from '../base/display/text.ts';
import { TesseraError } from '../base/errors.ts';
import { type Clock, MINUTE, SECOND } from '../base/time.ts';
import { toUtf8 } from '../crypto/encoding.ts';
import type { Store } from './store.ts';

/** Counted apart, or the new wallet's password would reset the count for an earlier one. */
export const SET_ASIDE_ATTEMPTS = 'attempts-set-aside';

const FREE_ATTEMPTS = 4;
const FIRST_WAIT = 5 * SECOND;
const LONGEST_WAIT = 5 * MINUTE;

/** Slows down guessing at the keyboard. Against someone with the files, only Argon2id helps. */
export class Attempts {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly name = 'attempts',
  ) {}

  /** An attempt counts as failed until it succeeds, so that stopping the worker gains nothing. */
  async guard<T>(attempt: () => Promise<T>): Promise<T> {
    const stored = new TextDecoder().decode(await this.store.get(this.name));
    const [failures = 0, lastAt = 0] = stored.split(' ').map((part) => Number(part) || 0);

    const wait = Math.min(FIRST_WAIT * 2 ** (failures - FREE_ATTEMPTS), LONGEST_WAIT);
    // A clock that was set back must not shut the owner out until it has caught up.
    const left =
      failures < FREE_ATTEMPTS || lastAt > this.clock() ? 0 : lastAt + wait - this.clock();
    if (left > 0) {
      const seconds = count(Math.ceil(left / SECOND), 'second');
      throw new TesseraError('busy', `Too many wrong passwords. Try again in ${seconds}.`, {
        retryAfter: left,
      });
    }

    await this.#note(toUtf8(`${failures + 1} ${this.clock()}`));
    const result = await attempt();
    await this.#note(undefined);
    return result;
  }

  /** A full disk must not keep the owner from getting at their phrase. */
  #note(value: Uint8Array | undefined): Promise<void> {
    return this.store.write(new Map([[this.name, value]])).catch(() => undefined);
  }
}
