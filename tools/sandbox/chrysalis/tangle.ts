/** The messages, their indexes, and the milestones that reference them. */
import type { Advice, Change } from './changes.ts';
import { decodeMessage, type Message, messageIdOf } from './message.ts';

const GENESIS = '0'.repeat(64);
const TIP_COUNT = 2;

export interface Stored {
  bytes: Buffer;
  message: Message;
  milestoneIndex?: number;
  advice?: Advice;
}

export class Tangle {
  latestMilestone = { index: 1, seconds: Math.floor(Date.now() / 1000) };

  readonly #messages = new Map<string, Stored>();
  readonly #indexes = new Map<string, Set<string>>();
  readonly #pending = new Set<string>();
  /** Gone, but still good as parents. */
  readonly #entryPoints = new Set([GENESIS]);
  readonly #save: (change: Change) => void;
  #tips = [GENESIS];

  constructor(past: Change[], save: (change: Change) => void) {
    for (const change of past) this.#apply(change);
    this.#save = save;
  }

  get(id: string): Stored | undefined {
    return this.#messages.get(id);
  }

  /** By id, as a node's database has them: the order says nothing about age. */
  idsAt(index: string): string[] {
    return [...(this.#indexes.get(index) ?? [])].sort();
  }

  /** Only referenced messages, so that one held back is not confirmed by an unrelated child. */
  tips(): string[] {
    return this.#tips.toSorted();
  }

  isSolid(id: string): boolean {
    return [...this.#pendingPastOf([id])].every((each) =>
      this.#parentsOf(each).every((parent) => this.#knows(parent)),
    );
  }

  /** The same bytes again change nothing. */
  attach(bytes: Buffer): string {
    const id = messageIdOf(bytes);
    if (!this.#messages.has(id)) this.#commit({ type: 'message', hex: bytes.toString('hex') });
    return id;
  }

  /** References these and their pending ancestors, which is how promotion works. */
  milestone(ids = this.#confirmable()): number {
    for (const id of ids) this.#require(id);
    const seconds = Math.floor(Date.now() / 1000);
    this.#commit({ type: 'milestone', ids: [...this.#pendingPastOf(ids)], seconds });
    return this.latestMilestone.index;
  }

  mark(id: string, advice: Advice): void {
    this.#require(id);
    this.#commit({ type: 'mark', id, advice });
  }

  prune(id: string): void {
    this.#require(id);
    this.#commit({ type: 'prune', id });
  }

  #confirmable(): string[] {
    return [...this.#pending].filter(
      (id) => this.get(id)?.advice !== 'shouldReattach' && this.isSolid(id),
    );
  }

  #pendingPastOf(ids: string[]): Set<string> {
    const past = new Set(ids.filter((id) => this.#pending.has(id)));
    // A set's iterator also visits what is added meanwhile.
    for (const id of past) {
      for (const parent of this.#parentsOf(id)) {
        if (this.#pending.has(parent)) past.add(parent);
      }
    }
    return past;
  }

  #parentsOf(id: string): string[] {
    return this.get(id)?.message.parentMessageIds ?? [];
  }

  #knows(id: string): boolean {
    return this.#messages.has(id) || this.#entryPoints.has(id);
  }

  #require(id: string): void {
    if (!this.#messages.has(id)) throw new RangeError(`The node has no message ${id}.`);
  }

  #commit(change: Change): void {
    this.#save(change);
    this.#apply(change);
  }

  #apply(change: Change): void {
    switch (change.type) {
      case 'message':
        return this.#store(Buffer.from(change.hex, 'hex'));
      case 'milestone':
        return this.#reference(change.ids, change.seconds);
      case 'mark':
        return this.#amend(change.id, { advice: change.advice });
      case 'prune':
        return this.#forget(change.id);
    }
  }

  #store(bytes: Buffer): void {
    const id = messageIdOf(bytes);
    const message = decodeMessage(bytes);
    this.#messages.set(id, { bytes, message });
    this.#pending.add(id);
    if (!message.payload) return;

    const { index } = message.payload;
    this.#indexes.set(index, (this.#indexes.get(index) ?? new Set<string>()).add(id));
  }

  #reference(ids: string[], seconds: number): void {
    const index = this.latestMilestone.index + 1;
    this.latestMilestone = { index, seconds };
    for (const id of ids) {
      this.#amend(id, { milestoneIndex: index });
      this.#pending.delete(id);
    }
    this.#tips = [...new Set([...ids, ...this.#tips])].slice(0, TIP_COUNT);
  }

  #amend(id: string, changes: Partial<Stored>): void {
    const stored = this.get(id);
    if (stored) Object.assign(stored, changes);
  }

  #forget(id: string): void {
    this.#indexes.get(this.get(id)?.message.payload?.index ?? '')?.delete(id);
    this.#messages.delete(id);
    this.#pending.delete(id);
    this.#entryPoints.add(id);
  }
}
