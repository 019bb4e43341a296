import { randomBytes } from '@noble/hashes/utils.js';
import { TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import { type Clock, MINUTE } from '../base/time.ts';
import { encodeHeader, type Header, HEADER_NAME, readHeader } from './header.ts';
import { DEFAULT_KDF_COST, type KdfCost, unwrapKey, wrapKey } from './password.ts';
import { RecordCipher } from './record-cipher.ts';
import type { Collection, Migration, Records, Transaction } from './records.ts';
import type { SessionStore, Store } from './store.ts';
import { StagedTransaction } from './transaction.ts';
import { UnlockedSession } from './unlocked-session.ts';

export type VaultStatus = 'new' | 'locked' | 'unlocked';

export interface VaultOptions {
  store: Store;
  sessionStore: SessionStore;
  clock: Clock;
  /** Entry `n` turns format version `n + 1` into `n + 2`. */
  migrations: Migration[];
  kdfCost?: KdfCost;
  /** Called after every stored change, lock and unlock. */
  onChange?: () => void;
}

export const DEFAULT_IDLE_LIMIT = 15 * MINUTE;

/** Encrypted records behind a password. Every change goes through `#commit`, under one lock. */
export class Vault implements Records {
  readonly #writeLock = new Mutex();
  readonly #session: UnlockedSession;
  readonly #store: Store;
  readonly #version: number;

  constructor(private readonly options: VaultOptions) {
    this.#store = options.store;
    this.#version = options.migrations.length + 1;
    this.#session = new UnlockedSession(options.sessionStore, options.clock, () => this.#changed());
  }

  async status(): Promise<VaultStatus> {
    if (await this.#session.current()) return 'unlocked';
    return (await this.#store.get(HEADER_NAME)) ? 'locked' : 'new';
  }

  /** The header and the first records are one write, so a half-made vault cannot exist. */
  create(password: string, fill: (transaction: Transaction) => Promise<void>): Promise<void> {
    return this.#writeLock.run(async () => {
      if ((await this.#store.list('')).size > 0) {
        throw new TesseraError('already-set-up', 'This browser already has a wallet.');
      }
      const dataKey = randomBytes(32);
      const wrapped = await wrapKey(dataKey, password, this.options.kdfCost ?? DEFAULT_KDF_COST);
      const transaction = new StagedTransaction(this.#store, await RecordCipher.from(dataKey));
      await fill(transaction);
      await this.#commit(transaction, { version: this.#version, password: wrapped });
      await this.#beginSession(dataKey);
    });
  }

  unlock(password: string): Promise<void> {
    return this.#writeLock.run(async () => {
      const header = await readHeader(this.#store, this.#version);
      const dataKey = await unwrapKey(header.password, password);
      await this.#migrate(header, dataKey);
      await this.#beginSession(dataKey);
    });
  }

  async checkPassword(password: string): Promise<void> {
    await unwrapKey((await readHeader(this.#store, this.#version)).password, password);
  }

  lock(): Promise<void> {
    return this.#session.end();
  }

  /** Puts off the automatic lock, optionally with a new limit from now on. */
  keepUnlocked(idleLimit?: number): Promise<void> {
    return this.#session.extend(idleLimit);
  }

  async lockDeadline(): Promise<number | undefined> {
    return (await this.#session.current())?.unlocked.deadline;
  }

  async get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    return (await this.#begin()).get(collection, id);
  }

  async list<T>(collection: Collection<T>): Promise<T[]> {
    return (await this.#begin()).list(collection);
  }

  transact<Result>(
    change: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.#writeLock.run(async () => {
      const transaction = await this.#begin();
      const result = await change(transaction);
      await this.#commit(transaction);
      return result;
    });
  }

  async #begin(): Promise<StagedTransaction> {
    const session = await this.#session.current();
    if (!session) throw new TesseraError('locked', 'The wallet is locked.');
    return new StagedTransaction(this.#store, session.cipher);
  }

  async #commit(transaction: StagedTransaction, header?: Header): Promise<void> {
    const changes = await transaction.encryptedChanges();
    if (header) changes.set(HEADER_NAME, encodeHeader(header));
    if (changes.size === 0) return;
    await this.#store.write(changes);
    this.#changed();
  }

  async #migrate(header: Header, dataKey: Uint8Array): Promise<void> {
    const due = this.options.migrations.slice(header.version - 1);
    if (due.length === 0) return;

    const transaction = new StagedTransaction(this.#store, await RecordCipher.from(dataKey));
    for (const migration of due) await migration(transaction);
    await this.#commit(transaction, { ...header, version: this.#version });
  }

  async #beginSession(dataKey: Uint8Array): Promise<void> {
    await this.#session.begin(dataKey, DEFAULT_IDLE_LIMIT);
    this.#changed();
  }

  #changed(): void {
    this.options.onChange?.();
  }
}
