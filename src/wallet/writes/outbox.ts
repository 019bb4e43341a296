import { TesseraError } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { KeyedMutex } from '../../base/mutex.ts';
import { DAY } from '../../base/time.ts';
import type { Context } from '../core/context.ts';
import { identityById } from '../identities/records.ts';
import type { WriteFollower } from './follower.ts';
import {
  type Hold,
  isUnderWay,
  OUTBOX,
  type OutboxEntry,
  PAST_WRITES,
  statusOf,
  successorOf,
  type WriteRecord,
  writesOn,
  type WriteStatus,
} from '../outbox/records.ts';
import type { WriteDescription } from '../outbox/summary.ts';
import { isCancellation, type UndecidedWrite, undecidedView } from './undecided.ts';

export type SignedEntry = Omit<WriteRecord, 'id' | 'methodId' | 'createdAt'> & WriteDescription;

/** A decided entry stays this long, so that a repeated confirmation or payment finds it. */
const KEEP_DECIDED = DAY;
const KEEP_DISMISSED = 30 * DAY;

/**
 * Stores a signed write before sending it, and follows it until it is final. A network has one
 * write under way at a time, so two can never spend the same coin or the same version of a cap.
 */
export class Outbox {
  readonly #perNetwork = new KeyedMutex();

  constructor(
    private readonly context: Context,
    private readonly follower: WriteFollower,
  ) {}

  /**
   * `sign` is not called when a write with this id exists: that one is followed instead.
   * `replacing` names a write under way that need not finish first.
   */
  send(
    { id, networkId, replacing }: { id: string; networkId: string; replacing?: string },
    sign: () => Promise<SignedEntry>,
  ): Promise<WriteStatus> {
    const { vault, clock } = this.context;
    return this.#perNetwork.run(networkId, async () => {
      const existing = await vault.get(OUTBOX, id);
      if (existing) return statusOf(await this.follower.follow(existing));

      await this.#finishEarlier(networkId, replacing);
      const entry = { ...(await sign()), id, methodId: networkId, createdAt: clock() };
      await vault.transact(async (tx) => {
        tx.put(OUTBOX, id, entry);
        for (const oldId of entry.supersedes ?? []) {
          const old = await tx.get(OUTBOX, oldId);
          if (old && isUnderWay(old)) tx.put(OUTBOX, oldId, { ...old, hold: 'stopped' });
        }
      });

      const sent = await this.follower.sendFirst(entry);
      // A reply that was merely lost is found at once.
      return statusOf(sent.outcome ? sent : await this.follower.follow(sent));
    });
  }

  async status(id: string): Promise<WriteStatus | undefined> {
    const entry = await this.context.vault.get(OUTBOX, id);
    return entry && statusOf(entry);
  }

  /** The writes that are under way or held, oldest first, but for those that another replaces. */
  async pending(): Promise<UndecidedWrite[]> {
    const entries = (await this.context.vault.list(OUTBOX)).sort(
      (a, b) => a.createdAt - b.createdAt,
    );
    // A cancellation that is not being sent stands for nothing.
    const successors = entries.filter((it) => !isCancellation(it) || !it.hold || it.outcome);
    const shown = entries.filter(
      (entry) => !entry.outcome && entry.hold !== 'dismissed' && !successorOf(entry, successors),
    );
    return Promise.all(shown.map((entry) => undecidedView(this.context, entry)));
  }

  /** Moves each unfinished write on, as after a restart or an outage. */
  async resume(): Promise<void> {
    const { vault } = this.context;
    for (const networkId of unique((await vault.list(OUTBOX)).map((entry) => entry.methodId))) {
      await this.#perNetwork.run(networkId, async () => {
        for (const entry of await writesOn(vault, networkId)) {
          const followed = await this.follower.follow(entry);
          // A block that has just been attached may be confirmed at once.
          const isAttached = followed.write.attachments?.length !== entry.write.attachments?.length;
          const isReopened = entry.outcome !== undefined && isUnderWay(followed);
          if (isAttached || isReopened) await this.follower.follow(followed);
        }
        await this.#prune(networkId);
      });
    }
  }

  /** Learns what became of the network's writes, and sends none of them. Oldest first. */
  look(networkId: string): Promise<OutboxEntry[]> {
    return this.#perNetwork.run(networkId, async () => {
      const entries = await writesOn(this.context.vault, networkId);
      for (const [index, entry] of entries.entries()) {
        entries[index] = await this.follower.look(entry);
      }
      return entries;
    });
  }

  /** For a write that no node will take or decide, and that holds up all later ones. */
  stop(id: string): Promise<void> {
    return this.#withUndecided(id, async (entry) => {
      // Stored first: if the worker dies during the last look, the write must stay stopped.
      await this.follower.look(await this.#setHold(entry, entry.hold ?? 'stopped'));
    });
  }

  dismiss(id: string): Promise<void> {
    return this.#withUndecided(id, (entry) => this.#setHold(entry, 'dismissed'));
  }

  /** Goes on with a held write. The bytes are the same, so it cannot take effect twice. */
  sendAgain(id: string): Promise<void> {
    return this.#withUndecided(id, async ({ methodId: networkId }) => {
      await this.#finishEarlier(networkId, id);
      const entry = await this.context.vault.get(OUTBOX, id);
      if (!entry || entry.outcome) return;
      if (entry.identityId) await identityById(this.context.vault, entry.identityId);
      await this.follower.follow(await this.#setHold(entry, undefined));
    });
  }

  async #withUndecided(id: string, act: (entry: OutboxEntry) => Promise<unknown>): Promise<void> {
    const { vault } = this.context;
    const networkId = (await vault.get(OUTBOX, id))?.methodId ?? '';
    await this.#perNetwork.run(networkId, async () => {
      const entry = await vault.get(OUTBOX, id);
      if (entry && !entry.outcome) await act(entry);
    });
  }

  async #setHold(entry: OutboxEntry, hold: Hold | undefined): Promise<OutboxEntry> {
    const changed = { ...entry, hold, problem: undefined };
    await this.context.vault.transact((tx) => tx.put(OUTBOX, entry.id, changed));
    return changed;
  }

  async #finishEarlier(networkId: string, except?: string): Promise<void> {
    const entries = await writesOn(this.context.vault, networkId);
    // A reorg can put several under way, and replacing one of them adds none.
    const addsNone = entries.some((entry) => entry.id === except && isUnderWay(entry));
    for (const stored of entries) {
      if (stored.id === except) {
        await this.follower.look(stored);
        continue;
      }
      const entry = await this.follower.follow(stored);
      if (addsNone || !isUnderWay(entry) || entry.awaitsFinality) continue;
      throw new TesseraError(
        'busy',
        'An earlier write is still on its way to this network. Try again once it is through.',
      );
    }
  }

  async #prune(networkId: string): Promise<void> {
    const { vault, clock } = this.context;
    const entries = await writesOn(vault, networkId);
    function isSpent(entry: OutboxEntry): boolean {
      const age = clock() - (entry.decidedAt ?? entry.createdAt);
      if (entry.outcome) return age > KEEP_DECIDED && !entry.isReversible;
      const successor = successorOf(entry, entries);
      if (successor?.outcome) return isSpent(successor);
      return entry.hold === 'dismissed' && age > KEEP_DISMISSED;
    }

    const spent = entries.filter(isSpent);
    if (spent.length === 0) return;
    await vault.transact((tx) => {
      for (const { id } of spent) {
        tx.delete(OUTBOX, id);
        tx.put(PAST_WRITES, id, true);
      }
    });
  }
}
