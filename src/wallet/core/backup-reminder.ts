import { collection, type Records, type Transaction } from '../../vault/records.ts';

export interface BackupState {
  lastBackupAt?: number;
  /** How many things have come since that the recovery phrase cannot bring back. */
  unsaved: number;
}

export const BACKUP_STATE = collection<BackupState>('backup-state');

export async function backupStateOf(records: Records): Promise<BackupState> {
  return (await records.get(BACKUP_STATE, '')) ?? { unsaved: 0 };
}

export async function noteUnsaved(tx: Transaction): Promise<void> {
  const state = await backupStateOf(tx);
  tx.put(BACKUP_STATE, '', { ...state, unsaved: state.unsaved + 1 });
}
