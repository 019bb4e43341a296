import { randomBytes } from '@noble/hashes/utils.js';
import { hasCode, TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import { type Clock, MINUTE } from '../base/time.ts';
import { Attempts, SET_ASIDE_ATTEMPTS } from './attempts.ts';
import { encodeHeader, type Header, HEADER_NAME } from './header.ts';
import { changesForNewKey } from './key-change.ts';
import {
  type Passkey,
  passkeyIn,
  rewrapForPasskey,
  unwrapWithPasskey,
  wrapForPasskey,
} from './passkey.ts';
import { DEFAULT_KDF_COST, isWeaker, type KdfCost, unwrapKey, wrapKey } from './password.ts';
import { type PlainRecord, RecordCipher } from './record-cipher.ts';
import type { Collection, Migration, Records, Transaction } from './records.ts';
import { type SetAsideWallet, setAsideWallets } from './set-aside.ts';
import { type Health, MirroredStore } from './mirrored-store.ts';
import { sayingFirst } from './storage-failures.ts';
import type { SessionStore, Store } from './store.ts';
import { StagedTransaction } from './transaction.ts';
import { lockedError, UnlockedSession } from './unlocked-session.ts';

/** `damaged`: something is stored, but no header can be read. */
export type VaultStatus = 'new' | 'locked' | 'unlocked' | 'damaged';

export interface VaultOptions {
  store: Store;
  /** Another kind of storage, for a copy of the header and of `vitalCollections`. */
  secondStore: Store;
  vitalCollections: string[];
  sessionStore: SessionStore;
  clock: Clock;
  /** Entry `n` turns format version `n + 1` into `n + 2`. */
  migrations: Migration[];
  kdfCost?: KdfCost;
  /** Read before the vault opens, so that no stop can leave it open for longer than was chosen. */
  idleLimitIn?: (records: Records) => Promise<number>;
  /** What to keep in the session of one small collection, for `readSessionSnapshot`. */
  snapshot?: { collection: string; of(records: Records): Promise<unknown> };
  /** Called after every stored change, lock and unlock. Without collections, anything may differ. */
  onChange?: (collections?: string[]) => void;
  onLock?: () => void;
}

const DEFAULT_IDLE_LIMIT = 15 * MINUTE;

/** Encrypted records behind a password. Every change is made under one lock. */
export class Vault implements Records {
  readonly version: number;
  readonly kdfCost: KdfCost;
  readonly #writeLock = new Mutex();
  readonly #guessLock = new Mutex();
  readonly #session: UnlockedSession;
  readonly #stores: MirroredStore;
  readonly #attempts: Attempts;
  #isBeingCreated = false;
  /** Whether the main store has been found emptied since the last change was told. */
  #wasMended = false;

  constructor(private readonly options: VaultOptions) {
    const { store, secondStore, vitalCollections, sessionStore, clock } = options;
    this.version = options.migrations.length + 1;
    this.kdfCost = options.kdfCost ?? DEFAULT_KDF_COST;
    this.#stores = new MirroredStore(store, secondStore, vitalCollections, this.version);
    this.#attempts = new Attempts(this.#stores.main, clock);
    this.#session = new UnlockedSession(sessionStore, clock, () => {
      options.onLock?.();
      this.#changed();
    });
  }

  async status(): Promise<VaultStatus> {
    if (await this.#session.current()) return 'unlocked';
    const stored = await this.#storedStatus();
    // A new vault is stored a moment before it opens, and must not pass for a locked one meanwhile.
    if (this.#isBeingCreated) return 'new';
    return (await this.#session.current()) ? 'unlocked' : stored;
  }

  async #storedStatus(): Promise<VaultStatus> {
    try {
      if (await this.#stores.header()) return 'locked';
    } catch (error) {
      // Trying to unlock it tells the person to update.
      if (hasCode(error, 'newer-format')) return 'locked';
      throw error;
    }
    return (await this.#stores.isEmpty()) ? 'new' : 'damaged';
  }

  health(): Promise<Health> {
    return this.#stores.health();
  }

  async dismissDamage(): Promise<void> {
    await this.#stores.dismissDamage();
    this.#changed();
  }

  /** The header and the first records are one write, so a half-made vault cannot exist. */
  create(password: string, fill: (transaction: Transaction) => Promise<void>): Promise<void> {
    return this.#writeLock.run(async () => {
      if (!(await this.#stores.isEmpty())) {
        throw new TesseraError('already-set-up', 'This browser already has a wallet.');
      }
      const dataKey = randomBytes(32);
      const wrapped = await wrapKey(dataKey, password, this.kdfCost);
      const transaction = new StagedTransaction(this.#stores, await RecordCipher.from(dataKey));
      await fill(transaction);
      this.#isBeingCreated = true;
      try {
        await this.#commit(transaction, { version: this.version, password: wrapped });
        await sayingFirst(
          'The wallet was saved, but could not be unlocked.',
          this.#beginSession(dataKey, transaction),
        );
      } finally {
        this.#isBeingCreated = false;
      }
    });
  }

  unlock(password: string): Promise<void> {
    return this.#writeLock.run(async () => {
      const { header, dataKey } = await this.#withPassword(password);
      const stronger = isWeaker(header.password, this.kdfCost)
        ? { ...header, password: await wrapKey(dataKey, password, this.kdfCost) }
        : undefined;
      await this.#open(header, dataKey, stronger);
    });
  }

  unlockWithPasskey(secret: Uint8Array): Promise<void> {
    return this.#writeLock.run(async () => {
      const header = await this.#header();
      const { passkey } = header;
      const dataKey = await unwrapWithPasskey(passkey, secret);
      const renewed =
        passkey && passkeyIn(passkey).needsRenewal
          ? { ...header, passkey: await wrapForPasskey(dataKey, passkey, secret) }
          : undefined;
      await this.#open(header, dataKey, renewed);
    });
  }

  checkPassword(password: string): Promise<void> {
    return this.#writeLock.run(async () => {
      await this.#withPassword(password);
    });
  }

  /**
   * The data key changes too, so the old password and old files open nothing that is written later.
   * The header and the records are one write, so exactly one password works at any moment.
   */
  changePassword(current: string, next: string): Promise<void> {
    const change = async (): Promise<void> => {
      const { header, dataKey: oldKey } = await this.#withPassword(current);
      await this.#beginMended();
      const newKey = randomBytes(32);
      const newHeader = encodeHeader({
        ...header,
        keyId: (await RecordCipher.from(newKey)).keyId,
        password: await wrapKey(newKey, next, this.kdfCost),
        passkey: await rewrapForPasskey(header.passkey, oldKey, newKey),
      });
      const changes = await changesForNewKey(this.#stores, oldKey, newKey);
      await this.#session.replaceKey(newKey, () => this.#stores.replaceHeader(newHeader, changes));
    };
    return sayingFirst('The password was not changed.', this.#writeLock.run(change)).finally(() =>
      this.#changed(),
    );
  }

  /** Known while locked, since it is needed in order to unlock. */
  async passkey(): Promise<Passkey | undefined> {
    const slot = (await this.#stores.header().catch(() => undefined))?.passkey;
    return slot && passkeyIn(slot);
  }

  /** The password too, or a moment at an unlocked wallet would give lasting access. */
  addPasskey(password: string, passkey: Passkey, secret: Uint8Array): Promise<void> {
    return this.#writeLock.run(async () => {
      const { header, dataKey } = await this.#withPassword(password);
      const slot = await wrapForPasskey(dataKey, passkey, secret);
      await this.#replaceHeader({ ...header, passkey: slot });
    });
  }

  removePasskey(): Promise<void> {
    return this.#writeLock.run(async () => {
      await this.#replaceHeader({ ...(await this.#header()), passkey: undefined });
    });
  }

  /** For a forgotten password or a damaged vault. What is stored stays, out of the way. */
  setAside(): Promise<void> {
    return this.#writeLock.run(async () => {
      if (await this.#session.current()) {
        throw new TesseraError('forbidden', 'Lock the wallet first.');
      }
      await this.#stores.setAside();
      this.#changed();
    });
  }

  setAsideWallets(): Promise<SetAsideWallet[]> {
    return setAsideWallets(this.#stores.main);
  }

  /** Slows down guessing at the passwords of wallets that were set aside. */
  guardSetAside<T>(attempt: () => Promise<T>): Promise<T> {
    const attempts = new Attempts(this.#stores.main, this.options.clock, SET_ASIDE_ATTEMPTS);
    return this.#guessLock.run(() => attempts.guard(attempt));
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

  get<T>(collection: Collection<T>, id: string): Promise<T | undefined> {
    return this.#read((records) => records.get(collection, id));
  }

  list<T>(collection: Collection<T>): Promise<T[]> {
    return this.#read((records) => records.list(collection));
  }

  /** Decrypts nothing, so it counts a damaged record too. */
  count({ name }: Collection<unknown>): Promise<number> {
    return this.#read(
      async ({ cipher }) => (await this.#stores.main.list(cipher.prefixOf(name))).size,
    );
  }

  everything(): Promise<PlainRecord[]> {
    return this.#writeLock.run(async () => (await this.#beginMended()).everything());
  }

  transact<Result>(
    change: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.#writeLock.run(async () => {
      const transaction = await this.#beginMended();
      const result = await change(transaction);
      await this.#commit(transaction);
      return result;
    });
  }

  async #header(): Promise<Header> {
    const header = await this.#stores.header();
    if (header) return header;
    throw (await this.#stores.isEmpty())
      ? new TesseraError('not-set-up', 'The wallet has not been set up yet.')
      : new TesseraError('damaged-vault', 'What the browser has stored of this wallet is damaged.');
  }

  async #withPassword(password: string): Promise<{ header: Header; dataKey: Uint8Array }> {
    const header = await this.#header();
    return {
      header,
      dataKey: await this.#attempts.guard(() => unwrapKey(header.password, password)),
    };
  }

  /** Repairs, migrates and only then unlocks. */
  async #open(header: Header, dataKey: Uint8Array, newHeader?: Header): Promise<void> {
    const transaction = new StagedTransaction(this.#stores, await RecordCipher.from(dataKey));
    await this.#stores.reconcile(transaction.cipher);

    const due = this.options.migrations.slice(header.version - 1);
    for (const migration of due) await migration(transaction);
    if (due.length > 0) {
      await this.#commit(transaction, { ...(newHeader ?? header), version: this.version });
    } else if (newHeader) {
      // The upgrade can wait for the next unlock, and `health` tells of the failure.
      await this.#commit(transaction, newHeader).catch((error: unknown) => {
        if (!hasCode(error, 'storage')) throw error;
      });
    }
    await this.#beginSession(dataKey, transaction);
  }

  async #beginSession(dataKey: Uint8Array, records: Records): Promise<void> {
    const [idleLimit = DEFAULT_IDLE_LIMIT, snapshot] = await Promise.all([
      this.options.idleLimitIn?.(records),
      this.options.snapshot?.of(records),
    ]);
    await this.#session.begin(dataKey, idleLimit, snapshot);
    this.#changed();
  }

  async #begin(): Promise<StagedTransaction> {
    const session = await this.#session.current();
    if (!session) throw lockedError();
    return new StagedTransaction(this.#stores, session.cipher);
  }

  /** Reads take no lock, and one that a new key overtakes would find its records gone. */
  async #read<T>(read: (records: StagedTransaction) => Promise<T>): Promise<T> {
    const { keyChanges } = this.#session;
    const found = await read(await this.#begin());
    return keyChanges === this.#session.keyChanges ? found : this.#read(read);
  }

  /** Under the write lock only. Else a wiped store would pass for an empty wallet. */
  async #beginMended(): Promise<StagedTransaction> {
    const transaction = await this.#begin();
    const header = await this.#stores.mainHeader();
    // A disk can keep a write that it reported as failed, and with it a new key.
    if (header?.keyId !== undefined && header.keyId !== transaction.cipher.keyId) {
      await this.lock();
      throw lockedError();
    }
    if (!header) {
      this.#wasMended = true;
      await this.#session.setSnapshot(undefined);
      await this.#stores.reconcile(transaction.cipher);
    }
    return transaction;
  }

  async #replaceHeader(header: Header): Promise<void> {
    await this.#beginMended();
    try {
      await sayingFirst('Nothing was changed.', this.#stores.replaceHeader(encodeHeader(header)));
    } finally {
      this.#changed();
    }
  }

  async #commit(transaction: StagedTransaction, header?: Header): Promise<void> {
    const changes = await transaction.encryptedChanges();
    if (header) changes.set(HEADER_NAME, encodeHeader(header));
    if (changes.size === 0) return;

    // The snapshot goes first and returns last, so that no stop can leave one that is out of date.
    const { snapshot } = this.options;
    const changesSnapshot = snapshot && transaction.touched.has(snapshot.collection);
    if (changesSnapshot) await this.#session.setSnapshot(undefined);
    try {
      await this.#stores.write(changes, transaction.cipher);
      // The change is saved, and must not be reported as failed. No snapshot is only slower.
      if (changesSnapshot) await this.#renewSnapshot(transaction).catch(() => undefined);
    } finally {
      // After a failure too, so that open pages show it.
      this.#changed(header ? undefined : [...transaction.touched]);
    }
  }

  async #renewSnapshot(records: Records): Promise<void> {
    await this.#session.setSnapshot(await this.options.snapshot?.of(records));
  }

  #changed(collections?: string[]): void {
    this.options.onChange?.(this.#wasMended ? undefined : collections);
    this.#wasMended = false;
  }
}
