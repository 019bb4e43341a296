import { randomBytes } from '@noble/hashes/utils.js';
import { hasCode, TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import { MINUTE } from '../base/time.ts';
import { Attempts, SET_ASIDE_ATTEMPTS } from './attempts.ts';
import { EncryptedRecords, type RecordsOptions } from './encrypted-records.ts';
import { encodeHeader, type Header } from './header.ts';
import { changesForNewKey } from './key-change.ts';
import type { Health } from './mirrored-store.ts';
import {
  type Passkey,
  passkeyIn,
  rewrapForPasskey,
  unwrapWithPasskey,
  wrapForPasskey,
} from './passkey.ts';
import { DEFAULT_KDF_COST, isWeaker, type KdfCost, unwrapKey, wrapKey } from './password.ts';
import { RecordCipher } from './record-cipher.ts';
import type { Migration, Records, Transaction } from './records.ts';
import { type SetAsideWallet, setAsideWallets } from './set-aside.ts';
import { sayingFirst } from './storage-failures.ts';
import { StagedTransaction } from './transaction.ts';

/** `damaged`: something is stored, but no header can be read. */
export type VaultStatus = 'new' | 'locked' | 'unlocked' | 'damaged';

export interface VaultOptions extends RecordsOptions {
  /** Entry `n` turns format version `n + 1` into `n + 2`. */
  migrations: Migration[];
  kdfCost?: KdfCost;
  /** Read before the vault opens, so that no stop can leave it open for longer than was chosen. */
  idleLimitIn?: (records: Records) => Promise<number>;
}

const DEFAULT_IDLE_LIMIT = 15 * MINUTE;

/** Encrypted records, and the ways to their key: making the vault, a password and a passkey. */
export class Vault extends EncryptedRecords {
  readonly kdfCost: KdfCost;
  readonly #guessLock = new Mutex();
  readonly #attempts: Attempts;
  #isBeingCreated = false;

  constructor(protected override readonly options: VaultOptions) {
    super(options, options.migrations.length + 1);
    this.kdfCost = options.kdfCost ?? DEFAULT_KDF_COST;
    this.#attempts = new Attempts(this.stores.main, options.clock);
  }

  async status(): Promise<VaultStatus> {
    if (await this.session.current()) return 'unlocked';
    const stored = await this.#storedStatus();
    // A new vault is stored a moment before it opens, and must not pass for a locked one meanwhile.
    if (this.#isBeingCreated) return 'new';
    return (await this.session.current()) ? 'unlocked' : stored;
  }

  async #storedStatus(): Promise<VaultStatus> {
    try {
      if (await this.stores.header()) return 'locked';
    } catch (error) {
      // Trying to unlock it tells the person to update.
      if (hasCode(error, 'newer-format')) return 'locked';
      throw error;
    }
    return (await this.stores.isEmpty()) ? 'new' : 'damaged';
  }

  health(): Promise<Health> {
    return this.stores.health();
  }

  async dismissDamage(): Promise<void> {
    await this.stores.dismissDamage();
    this.announce();
  }

  /** The header and the first records are one write, so a half-made vault cannot exist. */
  create(password: string, fill: (transaction: Transaction) => Promise<void>): Promise<void> {
    return this.writeLock.run(async () => {
      if (!(await this.stores.isEmpty())) {
        throw new TesseraError('already-set-up', 'This browser already has a wallet.');
      }
      const dataKey = randomBytes(32);
      const wrapped = await wrapKey(dataKey, password, this.kdfCost);
      const transaction = new StagedTransaction(this.stores, await RecordCipher.from(dataKey));
      await fill(transaction);
      this.#isBeingCreated = true;
      try {
        await this.commit(transaction, { version: this.version, password: wrapped });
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
    return this.writeLock.run(async () => {
      const { header, dataKey } = await this.#withPassword(password);
      const stronger = isWeaker(header.password, this.kdfCost)
        ? { ...header, password: await wrapKey(dataKey, password, this.kdfCost) }
        : undefined;
      await this.#open(header, dataKey, stronger);
    });
  }

  unlockWithPasskey(secret: Uint8Array): Promise<void> {
    return this.writeLock.run(async () => {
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
    return this.writeLock.run(async () => {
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
      await this.beginMended();
      const newKey = randomBytes(32);
      const newHeader = encodeHeader({
        ...header,
        keyId: (await RecordCipher.from(newKey)).keyId,
        password: await wrapKey(newKey, next, this.kdfCost),
        passkey: await rewrapForPasskey(header.passkey, oldKey, newKey),
      });
      const changes = await changesForNewKey(this.stores, oldKey, newKey);
      await this.session.replaceKey(newKey, () => this.stores.replaceHeader(newHeader, changes));
    };
    return sayingFirst('The password was not changed.', this.writeLock.run(change)).finally(() =>
      this.announce(),
    );
  }

  /** Known while locked, since it is needed in order to unlock. */
  async passkey(): Promise<Passkey | undefined> {
    const slot = (await this.stores.header().catch(() => undefined))?.passkey;
    return slot && passkeyIn(slot);
  }

  /** The password too, or a moment at an unlocked wallet would give lasting access. */
  addPasskey(password: string, passkey: Passkey, secret: Uint8Array): Promise<void> {
    return this.writeLock.run(async () => {
      const { header, dataKey } = await this.#withPassword(password);
      const slot = await wrapForPasskey(dataKey, passkey, secret);
      await this.#replaceHeader({ ...header, passkey: slot });
    });
  }

  removePasskey(): Promise<void> {
    return this.writeLock.run(async () => {
      await this.#replaceHeader({ ...(await this.#header()), passkey: undefined });
    });
  }

  /** For a forgotten password or a damaged vault. What is stored stays, out of the way. */
  setAside(): Promise<void> {
    return this.writeLock.run(async () => {
      if (await this.session.current()) {
        throw new TesseraError('forbidden', 'Lock the wallet before you set it aside.');
      }
      await this.stores.setAside();
      this.announce();
    });
  }

  setAsideWallets(): Promise<SetAsideWallet[]> {
    return setAsideWallets(this.stores.main);
  }

  /** Slows down guessing at the passwords of wallets that were set aside. */
  guardSetAside<T>(attempt: () => Promise<T>): Promise<T> {
    const attempts = new Attempts(this.stores.main, this.options.clock, SET_ASIDE_ATTEMPTS);
    return this.#guessLock.run(() => attempts.guard(attempt));
  }

  lock(): Promise<void> {
    return this.session.end();
  }

  /** Puts off the automatic lock, optionally with a new limit from now on. */
  keepUnlocked(idleLimit?: number): Promise<void> {
    return this.session.extend(idleLimit);
  }

  async lockDeadline(): Promise<number | undefined> {
    return (await this.session.current())?.unlocked.deadline;
  }

  async #header(): Promise<Header> {
    const header = await this.stores.header();
    if (header) return header;
    throw (await this.stores.isEmpty())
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
    const transaction = new StagedTransaction(this.stores, await RecordCipher.from(dataKey));
    await this.stores.reconcile(transaction.cipher);

    const due = this.options.migrations.slice(header.version - 1);
    for (const migration of due) await migration(transaction);
    if (due.length > 0) {
      await this.commit(transaction, { ...(newHeader ?? header), version: this.version });
    } else if (newHeader) {
      // The upgrade can wait for the next unlock, and `health` tells of the failure.
      await this.commit(transaction, newHeader).catch((error: unknown) => {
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
    await this.session.begin(dataKey, idleLimit, snapshot);
    this.announce();
  }

  async #replaceHeader(header: Header): Promise<void> {
    await this.beginMended();
    try {
      await sayingFirst('Nothing was changed.', this.stores.replaceHeader(encodeHeader(header)));
    } finally {
      this.announce();
    }
  }
}
