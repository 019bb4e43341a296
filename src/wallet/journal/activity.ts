import { collection, type Transaction } from '../../vault/records.ts';
import { FOR_GOOD, noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import type { ActivityEvent } from './events.ts';
import { eventInWords, type WordedEvent } from './words.ts';

export type ActivityKind = 'connection' | 'shared' | 'received' | 'published' | 'payment';

/** Release 0.1.0 stored the words themselves. */
type ActivityRecord = { id: string; at: number; kind: ActivityKind } & (
  { event: ActivityEvent } | WordedEvent
);

export type ActivityEntry = ActivityRecord & WordedEvent;

export const ACTIVITY = collection<ActivityRecord>('activity');

/** What was shared with whom, and what was published. */
export class Activity {
  constructor(private readonly context: Context) {}

  /** Takes a transaction, so that an event and its entry are stored together or not at all. */
  record(
    tx: Transaction,
    kind: ActivityKind,
    event: ActivityEvent,
    id: string = crypto.randomUUID(),
  ): void {
    tx.put(ACTIVITY, id, { id, at: this.context.clock(), kind, event });
  }

  /** For something that has turned out not to have happened. */
  withdraw(tx: Transaction, id: string): void {
    tx.delete(ACTIVITY, id);
  }

  /** Newest first. Every word of the search must appear. */
  async search(text = ''): Promise<ActivityEntry[]> {
    const words = text.toLowerCase().split(/\s+/);
    return (await this.context.vault.list(ACTIVITY))
      .map((it) => ('event' in it ? { ...it, ...eventInWords(it.event) } : it))
      .filter(({ title, details }) => {
        const all = [title, ...details].join('\n').toLowerCase();
        return words.every((word) => all.includes(word));
      })
      .sort((a, b) => b.at - a.at);
  }

  clear(): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      for (const { id } of await tx.list(ACTIVITY)) {
        tx.delete(ACTIVITY, id);
        await noteRemoved(tx, 'activity', id, FOR_GOOD);
      }
    });
  }
}
