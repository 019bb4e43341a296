import { hasCode, TesseraError } from '../../base/errors.ts';
import { readBackup, writeBackup } from '../../vault/backup-file.ts';
import { MemorySessionStore, MemoryStore } from '../../vault/memory-store.ts';
import { RecordSet } from '../../vault/record-set.ts';
import type { Transaction } from '../../vault/records.ts';
import { Vault } from '../../vault/vault.ts';
import type { Context } from '../core/context.ts';
import { CATALOGUE_COLLECTIONS } from '../credentials/catalogue-pages.ts';
import { STATUS_LISTS } from '../credentials/trust.ts';
import { NEXT_PLACES } from '../issuing/issuer.ts';
import { MIGRATIONS } from '../storage/migrations.ts';
import { METHOD_MEMORY } from '../core/networks.ts';
import { VITAL_COLLECTIONS } from '../storage/vital-collections.ts';
import type { Difference } from './arbiter.ts';
import type { MergeOptions } from './merge-holdings.ts';
import { mergeInto } from './merge.ts';
import { leaveOutPublishedSteps, makeSafeBesideOriginal } from './stale-records.ts';
import {
  BACKUP_STATE,
  type BackupState,
  backupStateOf,
  noteUnsaved,
} from '../core/backup-reminder.ts';

/** What is large and can be had again, and what two wallets must not share. */
const LEFT_OUT = [
  ...CATALOGUE_COLLECTIONS,
  STATUS_LISTS,
  METHOD_MEMORY,
  BACKUP_STATE,
  NEXT_PLACES,
].map(({ name }) => name);

/** The file crosses to the page and back as one message, and Chromium allows those 64 MB. */
const MAX_FILE_LENGTH = 60 * 1024 * 1024;

/** One encrypted file of everything, and the way back from it. */
export class Backups {
  constructor(private readonly context: Context) {}

  state(): Promise<BackupState> {
    return backupStateOf(this.context.vault);
  }

  /** Under the wallet's own password, which the person is least likely to have forgotten. */
  async create(password: string): Promise<string> {
    const { vault, clock } = this.context;
    await vault.checkPassword(password);
    const { unsaved: covered } = await this.state();
    const records = (await vault.everything()).filter(
      ({ collection }) => !LEFT_OUT.includes(collection),
    );
    const file = await writeBackup(records, password, vault);
    if (file.length > MAX_FILE_LENGTH) {
      const advice = 'Export the largest credentials one by one, delete them, and try again.';
      throw new TesseraError('too-large', `The backup would be larger than 60 MB. ${advice}`, {
        limit: 60,
      });
    }

    await vault.transact(async (tx) => {
      const { unsaved } = await backupStateOf(tx);
      tx.put(BACKUP_STATE, '', { lastBackupAt: clock(), unsaved: Math.max(0, unsaved - covered) });
    });
    return file;
  }

  /** Into a browser without a wallet, which then has the backup's password; else as a merge. */
  async restore(text: string, password: string, options?: MergeOptions): Promise<Difference[]> {
    const { vault, networks } = this.context;
    const backup = await readBackup(text, password, MIGRATIONS);
    if ((await vault.status()) !== 'new') {
      return vault.transact((tx) => merge(tx, backup, options));
    }

    await vault.create(password, async (tx) => {
      const hasChosenNetworks = await networks.moveIntoNewVault(tx);
      if (hasChosenNetworks) {
        await merge(tx, backup);
        return;
      }
      await makeSafeBesideOriginal(backup, tx);
      for (const { collection: name, id, record } of backup.all()) tx.put({ name }, id, record);
    });
    return [];
  }

  async hasSetAside(): Promise<boolean> {
    return (await this.context.vault.setAsideWallets()).length > 0;
  }

  /** For someone who started over and has since remembered their password. */
  async bringBackSetAside(password: string): Promise<Difference[]> {
    const { vault } = this.context;
    const wallets = await vault.guardSetAside(() => this.#openSetAside(password));
    return vault.transact(async (tx) => {
      const differences: Difference[] = [];
      for (const records of wallets) {
        records.delete(BACKUP_STATE, '');
        differences.push(...(await merge(tx, records)));
      }
      await noteUnsaved(tx);
      return differences;
    });
  }

  /** All that the password opens: a person may have started over more than once with it. */
  async #openSetAside(password: string): Promise<RecordSet[]> {
    const { vault, clock } = this.context;
    const opened: RecordSet[] = [];
    for (const { main, second } of await vault.setAsideWallets()) {
      main.delete('attempts');
      const earlier = new Vault({
        store: new MemoryStore(main),
        secondStore: new MemoryStore(second),
        sessionStore: new MemorySessionStore(),
        vitalCollections: VITAL_COLLECTIONS,
        migrations: MIGRATIONS,
        kdfCost: vault.kdfCost,
        clock,
      });
      try {
        await earlier.unlock(password);
      } catch (error) {
        if (hasCode(error, 'wrong-password', 'damaged-vault', 'not-set-up')) continue;
        throw error;
      }
      opened.push(new RecordSet(await earlier.everything()));
    }
    if (opened.length > 0) return opened;
    throw new TesseraError('wrong-password', 'That password opens no earlier wallet.');
  }
}

async function merge(
  tx: Transaction,
  backup: RecordSet,
  options?: MergeOptions,
): Promise<Difference[]> {
  await leaveOutPublishedSteps(backup, tx);
  await makeSafeBesideOriginal(backup, tx);
  return mergeInto(tx, backup, options);
}
