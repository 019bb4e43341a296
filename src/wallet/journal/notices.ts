import { collection, type Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import type { News } from './events.ts';
import { newsInWords } from './words.ts';

interface Heading {
  /** Names the subject, so that newer news about it replaces older. */
  id: string;
  tone: 'info' | 'warning';
  identityId?: string;
}

/** Release 0.1.0 stored the text itself. */
type NoticeRecord = Heading & { at: number } & ({ news: News } | { text: string });

/** Something that happened while the person was not looking. It stays until they dismiss it. */
export type Notice = NoticeRecord & { text: string };

export const NOTICES = collection<NoticeRecord>('notices');

export class Notices {
  constructor(private readonly context: Context) {}

  post(tx: Transaction, notice: Heading & { news: News }): void {
    tx.put(NOTICES, notice.id, { ...notice, at: this.context.clock() });
  }

  withdraw(tx: Transaction, id: string): void {
    tx.delete(NOTICES, id);
  }

  async list(): Promise<Notice[]> {
    return (await this.context.vault.list(NOTICES))
      .map((it) => ('news' in it ? { ...it, text: newsInWords(it.news) } : it))
      .sort((a, b) => b.at - a.at);
  }

  dismiss(id: string): Promise<void> {
    return this.context.vault.transact((tx) => this.withdraw(tx, id));
  }
}
