import { hasCode } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import type { Ledger, OtherWrite, Undecided, WriteOutcome } from '../../did/ledger.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { IDENTITIES } from '../identities/records.ts';
import type { Bookkeeper } from './bookkeeper.ts';
import { OUTBOX, type OutboxEntry, writesOn } from '../outbox/records.ts';

type Answer = WriteOutcome | Undecided | undefined;

interface Asking {
  ledger: Ledger;
  otherWrites: OtherWrite[];
}

/** Takes one stored write a step further with its ledger. Each method gives the entry as stored. */
export class WriteFollower {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly bookkeeper: Bookkeeper,
  ) {}

  sendFirst(entry: OutboxEntry): Promise<OutboxEntry> {
    return this.#attempt(entry, (asking) => this.#submit(asking, entry, false));
  }

  /** Asks what became of the write, and sends it again if it is under way and undecided. */
  async follow(stored: OutboxEntry): Promise<OutboxEntry> {
    if (stored.outcome || stored.hold) return this.look(stored);
    return this.#attempt(stored, async (asking) => {
      // In this order, a change of the document that was our own write is found as such.
      const isOvertaken = await this.#isOvertaken(stored);
      const known = await this.#ask(asking, stored);
      if (isOvertaken && !known) {
        return this.#store({ ...stored, hold: 'overtaken', problem: undefined });
      }

      const entry = await this.#record(stored, known);
      const needsNoRepeat = known?.status === 'pending' && known.needsNoRepeat;
      return entry.outcome || needsNoRepeat ? entry : this.#submit(asking, entry, true);
    });
  }

  /** Sends nothing. */
  async look(stored: OutboxEntry): Promise<OutboxEntry> {
    if (stored.outcome && !stored.isReversible) return stored;
    return this.#attempt(stored, async (asking) =>
      stored.outcome
        ? this.#recheck(asking, stored)
        : this.#record(stored, await this.#ask(asking, stored)),
    );
  }

  async #recheck(asking: Asking, entry: OutboxEntry): Promise<OutboxEntry> {
    const block = entry.outcome?.status === 'confirmed' ? entry.outcome.block : undefined;
    const finality = (block && (await asking.ledger.finalityOf?.(block))) ?? 'final';
    if (finality === 'not-yet') return entry;
    if (finality === 'final') return this.#store({ ...entry, isReversible: undefined });

    // Most often the block that took its block's place has the write too.
    const known = await this.#ask(asking, entry);
    if (known?.status === 'confirmed') return this.#store({ ...entry, outcome: known });
    return this.#record(await this.bookkeeper.reopen(entry), known);
  }

  #ask({ ledger, otherWrites }: Asking, entry: OutboxEntry): Promise<Answer> {
    return ledger.outcomeOf(entry.write, otherWrites);
  }

  async #submit(asking: Asking, entry: OutboxEntry, isRepeat: boolean): Promise<OutboxEntry> {
    const { ledger, otherWrites } = asking;
    const { accounts } = this.context;
    const account =
      entry.account === undefined ? undefined : await accounts.signer(ledger, entry.account);
    const answer = await ledger.submit(entry.write, { account, isRepeat, otherWrites });
    return this.#record(entry, answer);
  }

  async #record(entry: OutboxEntry, answer: Answer): Promise<OutboxEntry> {
    if (!answer) return entry.hold ? this.#store({ ...entry, problem: undefined }) : entry;
    if (answer.status !== 'pending') return this.bookkeeper.settle(entry, answer);

    const { note, awaitsFinality } = answer;
    const { attachments = entry.write.attachments, progress = entry.write.progress } = answer;
    const write = { ...entry.write, attachments, progress };
    return this.#store({ ...entry, write, note, awaitsFinality, problem: undefined });
  }

  async #attempt(
    { id, methodId }: OutboxEntry,
    step: (asking: Asking) => Promise<OutboxEntry>,
  ): Promise<OutboxEntry> {
    const { vault, networks } = this.context;
    try {
      const otherWrites = (await writesOn(vault, methodId)).filter((other) => other.id !== id);
      return await step({ ledger: await networks.ledger(methodId), otherWrites });
    } catch (error) {
      if (!hasCode(error, 'unreachable', 'network-not-configured')) throw error;
      // The step may have stored something before it failed.
      const latest = await vault.get(OUTBOX, id);
      if (!latest) throw error;
      return latest.outcome ? latest : this.#store({ ...latest, problem: error.message });
    }
  }

  /** A held write is asked about for days, and each store repaints every open page. */
  async #store(entry: OutboxEntry): Promise<OutboxEntry> {
    await this.context.vault.transact(async (tx) => {
      const isNews = JSON.stringify(await tx.get(OUTBOX, entry.id)) !== JSON.stringify(entry);
      if (isNews) tx.put(OUTBOX, entry.id, entry);
    });
    return entry;
  }

  /** A write carries a whole document, so sending it late would undo what came in between. */
  async #isOvertaken({ identityId, replaces }: OutboxEntry): Promise<boolean> {
    if (!identityId || !replaces) return false;
    // A reorg can reopen the write of an identity that has been removed.
    const did = (await this.context.vault.get(IDENTITIES, identityId))?.did;
    if (!did) return false;
    // Through the cache, which refuses the old version that a lagging node gives.
    return !sameJson((await this.cache.refresh(did)).resolved?.document, replaces);
  }
}
