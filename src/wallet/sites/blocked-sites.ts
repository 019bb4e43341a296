import { collection } from '../../vault/records.ts';
import { SessionValue } from '../../vault/store.ts';
import { noteAdded, noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';

export const BLOCKED = collection<string>('blocked-sites');

/** Sites whose requests are declined without asking. */
export class BlockedSites {
  /** A copy for while the vault is locked. It is in memory only. */
  readonly #remembered: SessionValue<string[]>;

  constructor(private readonly context: Context) {
    this.#remembered = new SessionValue(context.sessionStore, 'blocked-sites');
  }

  async list(): Promise<string[]> {
    return (await this.context.vault.list(BLOCKED)).sort();
  }

  async has(origin: string): Promise<boolean> {
    return (await this.#remembered.get())?.includes(origin) ?? false;
  }

  async set(origin: string, isBlocked: boolean): Promise<void> {
    await this.context.vault.transact(async (tx) => {
      if (isBlocked) tx.put(BLOCKED, origin, origin);
      else tx.delete(BLOCKED, origin);
      await (isBlocked ? noteAdded : noteRemoved)(tx, 'block', origin, this.context.clock());
    });
    await this.remember();
  }

  async remember(): Promise<void> {
    await this.#remembered.set(await this.list());
  }
}
