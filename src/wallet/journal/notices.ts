import { collection, type Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';

/** Something that happened while the person was not looking. It stays until they dismiss it. */
export interface Notice {
  /** Names the subject, so that newer news about it replaces older. */
  id: string;
  at: number;
  tone: 'info' | 'warning';
  text: string;
  identityId?: string;
}

export const NOTICES = collection<Notice>('notices');

export class Notices {
  constructor(private readonly context: Context) {}

  post(tx: Transaction, notice: Omit<Notice, 'at'>): void {
    tx.put(NOTICES, notice.id, { ...notice, at: this.context.clock() });
  }

  withdraw(tx: Transaction, id: string): void {
    tx.delete(NOTICES, id);
  }

  async list(): Promise<Notice[]> {
    return (await this.context.vault.list(NOTICES)).sort((a, b) => b.at - a.at);
  }

  dismiss(id: string): Promise<void> {
    return this.context.vault.transact((tx) => this.withdraw(tx, id));
  }
}
