import { hasCode, TesseraError } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import { KeyedMutex } from '../../base/mutex.ts';
import { DAY } from '../../base/time.ts';
import type { Ledger, Undecided, WriteOutcome } from '../../did/ledger.ts';
import type { DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Accounts } from '../accounts.ts';
import type { Context } from '../context.ts';
import { identityById, publishedDid } from '../identities/records.ts';
import type { Bookkeeper } from './bookkeeper.ts';
import { OUTBOX, type OutboxEntry, pendingWrites, statusOf, type WriteStatus } from './records.ts';

type SignedEntry = Omit<OutboxEntry, 'id' | 'methodId' | 'createdAt'>;

/** A final entry stays this long, so that a repeated confirmation finds it. */
const KEEP_FINAL = DAY;

const OVERTAKEN: WriteOutcome = {
  status: 'failed',
  failure: {
    code: 'conflict',
    message:
      'The identity was changed from elsewhere before this write got through, so it was not ' +
      'sent again. Review your changes and publish them again.',
  },
};

const GIVEN_UP: WriteOutcome = {
  status: 'failed',
  failure: {
    code: 'declined',
    message:
      'Tessera has stopped sending it. If a node had it already, it may still take effect, so ' +
      'look before you do it again.',
  },
};

/**
 * Stores a signed write before sending it, and follows it until it is final. A network has one
 * write under way at a time, so two can never spend the same coin or the same version of a cap.
 */
export class Outbox {
  readonly #perNetwork = new KeyedMutex();

  constructor(
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly bookkeeper: Bookkeeper,
  ) {}

  /** `sign` is not called when a write with this id exists: that one is followed instead. */
  send(id: string, methodId: string, sign: () => Promise<SignedEntry>): Promise<WriteStatus> {
    const { vault, clock } = this.context;
    return this.#perNetwork.run(methodId, async () => {
      const existing = await vault.get(OUTBOX, id);
      if (existing) return statusOf(await this.#follow(existing));

      await this.#finishEarlier(methodId);
      const entry = { ...(await sign()), id, methodId, createdAt: clock() };
      await vault.transact((tx) => tx.put(OUTBOX, id, entry));

      const sent = await this.#attempt(entry, (method) => this.#submit(method, entry, false));
      // A reply that was merely lost is found at once.
      return statusOf(await this.#follow(sent));
    });
  }

  async status(id: string): Promise<WriteStatus | undefined> {
    const entry = await this.context.vault.get(OUTBOX, id);
    return entry && statusOf(entry);
  }

  async pending(): Promise<WriteStatus[]> {
    return (await pendingWrites(this.context.vault)).map(statusOf);
  }

  /** Moves each unfinished write on, as after a restart or an outage. */
  async resume(): Promise<void> {
    const { vault, clock } = this.context;
    for (const { id, methodId, outcome, createdAt } of await vault.list(OUTBOX)) {
      if (outcome) {
        if (clock() - createdAt > KEEP_FINAL) await vault.transact((tx) => tx.delete(OUTBOX, id));
        continue;
      }
      await this.#perNetwork.run(methodId, async () => {
        const entry = await vault.get(OUTBOX, id);
        const followed = entry && (await this.#follow(entry));
        // A block that has just been attached may be confirmed at once.
        const isAttached = followed?.write.attachments?.length !== entry?.write.attachments?.length;
        if (followed && isAttached) await this.#follow(followed);
      });
    }
  }

  /** For a write that no node will take or decide, and that holds up all later ones. */
  async giveUp(id: string): Promise<void> {
    const methodId = (await this.context.vault.get(OUTBOX, id))?.methodId ?? '';
    await this.#perNetwork.run(methodId, async () => {
      const stored = await this.context.vault.get(OUTBOX, id);
      if (!stored || stored.outcome) return;

      // One last look, which sends nothing.
      const entry = await this.#attempt(
        stored,
        async (method) => (await ledgerOf(method).outcomeOf(stored.write)) ?? GIVEN_UP,
      );
      if (!entry.outcome) await this.bookkeeper.settle(entry, GIVEN_UP);
    });
  }

  async #finishEarlier(methodId: string): Promise<void> {
    for (const entry of await pendingWrites(this.context.vault)) {
      if (entry.methodId !== methodId || (await this.#follow(entry)).outcome) continue;
      throw new TesseraError(
        'busy',
        'An earlier write is still on its way to this network. Try again once it is through.',
      );
    }
  }

  async #follow(entry: OutboxEntry): Promise<OutboxEntry> {
    if (entry.outcome) return entry;
    return this.#attempt(entry, async (method) => {
      // In this order, a change of the document that was our own write is found as such.
      const overtaken = await this.#isOvertaken(entry);
      const known = await ledgerOf(method).outcomeOf(entry.write);
      if (known && known.status !== 'pending') return known;
      return overtaken && !known ? OVERTAKEN : this.#submit(method, entry, true);
    });
  }

  async #submit(
    method: DidMethod,
    { write, account }: OutboxEntry,
    isRepeat: boolean,
  ): Promise<WriteOutcome | Undecided> {
    const signer = account === undefined ? undefined : await this.accounts.signer(method, account);
    return ledgerOf(method).submit(write, { account: signer, isRepeat });
  }

  async #attempt(
    entry: OutboxEntry,
    learnOutcome: (method: DidMethod) => Promise<WriteOutcome | Undecided>,
  ): Promise<OutboxEntry> {
    try {
      const method = await this.context.networks.method(entry.methodId);
      const outcome = await learnOutcome(method);
      if (outcome.status !== 'pending') return await this.bookkeeper.settle(entry, outcome);

      const { note, attachments, progress = entry.write.progress } = outcome;
      const write = { ...entry.write, attachments, progress };
      return await this.#keepWaiting({ ...entry, write, note, problem: undefined });
    } catch (error) {
      if (!hasCode(error, 'unreachable', 'network-not-configured')) throw error;
      return this.#keepWaiting({ ...entry, problem: error.message });
    }
  }

  async #keepWaiting(entry: OutboxEntry): Promise<OutboxEntry> {
    await this.context.vault.transact((tx) => tx.put(OUTBOX, entry.id, entry));
    return entry;
  }

  /** A write carries a whole document, so sending it late would undo what came in between. */
  async #isOvertaken({ identityId, methodId, replaces }: OutboxEntry): Promise<boolean> {
    if (!identityId || !replaces) return false;

    const did = publishedDid(await identityById(this.context.vault, identityId));
    const method = await this.context.networks.method(methodId);
    try {
      return !sameJson((await method.resolve(did)).document, replaces);
    } catch (error) {
      if (hasCode(error, 'not-found', 'invalid-document', 'too-large')) return true;
      throw error;
    }
  }
}

function ledgerOf(method: DidMethod): Ledger {
  return supported(method.ledger, 'writes');
}
