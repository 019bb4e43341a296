import { hasCode } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import type { Ledger, OtherWrite, Undecided, WriteOutcome } from '../../did/ledger.ts';
import type { DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Accounts } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { IDENTITIES } from '../identities/records.ts';
import type { Bookkeeper } from './bookkeeper.ts';
import { OUTBOX, type OutboxEntry, writesOn } from '../outbox/records.ts';

type Answer = WriteOutcome | Undecided | undefined;

/** Takes one stored write a step further with its ledger. Each method gives the entry as stored. */
export class WriteFollower {
  constructor(
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly cache: ChainCache,
    private readonly bookkeeper: Bookkeeper,
  ) {}

  sendFirst(entry: OutboxEntry): Promise<OutboxEntry> {
    return this.#attempt(entry, (method) => this.#submit(method, entry, false));
  }

  /** Asks what became of the write, and sends it again if it is under way and undecided. */
  async follow(stored: OutboxEntry): Promise<OutboxEntry> {
    if (stored.outcome || stored.hold) return this.look(stored);
    return this.#attempt(stored, async (method) => {
      // In this order, a change of the document that was our own write is found as such.
      const isOvertaken = await this.#isOvertaken(stored);
      const known = await this.#ask(method, stored);
      if (isOvertaken && !known) {
        return this.#store({ ...stored, hold: 'overtaken', problem: undefined });
      }

      const entry = await this.#record(stored, known);
      return entry.outcome ? entry : this.#submit(method, entry, true);
    });
  }

  /** Sends nothing. */
  async look(stored: OutboxEntry): Promise<OutboxEntry> {
    if (stored.outcome && !stored.isReversible) return stored;
    return this.#attempt(stored, async (method) =>
      stored.outcome
        ? this.#recheck(method, stored)
        : this.#record(stored, await this.#ask(method, stored)),
    );
  }

  async #recheck(method: DidMethod, entry: OutboxEntry): Promise<OutboxEntry> {
    const block = entry.outcome?.status === 'confirmed' ? entry.outcome.block : undefined;
    const finality = (block && (await ledgerOf(method).finalityOf?.(block))) ?? 'final';
    if (finality === 'not-yet') return entry;
    if (finality === 'final') return this.#store({ ...entry, isReversible: undefined });

    // Most often the block that took its block's place has the write too.
    const known = await this.#ask(method, entry);
    if (known?.status === 'confirmed') return this.#store({ ...entry, outcome: known });
    return this.#record(await this.bookkeeper.reopen(entry), known);
  }

  async #ask(method: DidMethod, entry: OutboxEntry): Promise<Answer> {
    return ledgerOf(method).outcomeOf(entry.write, await this.#otherWrites(entry));
  }

  async #submit(method: DidMethod, entry: OutboxEntry, isRepeat: boolean): Promise<OutboxEntry> {
    const account =
      entry.account === undefined ? undefined : await this.accounts.signer(method, entry.account);
    const attempt = { account, isRepeat, otherWrites: await this.#otherWrites(entry) };
    return this.#record(entry, await ledgerOf(method).submit(entry.write, attempt));
  }

  async #otherWrites({ id, methodId }: OutboxEntry): Promise<OtherWrite[]> {
    return (await writesOn(this.context.vault, methodId)).filter((other) => other.id !== id);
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
    step: (method: DidMethod) => Promise<OutboxEntry>,
  ): Promise<OutboxEntry> {
    try {
      return await step(await this.context.networks.method(methodId));
    } catch (error) {
      if (!hasCode(error, 'unreachable', 'network-not-configured')) throw error;
      // The step may have stored something before it failed.
      const latest = await this.context.vault.get(OUTBOX, id);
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

function ledgerOf(method: DidMethod): Ledger {
  return supported(method.ledger, 'writes');
}
