import { type Failure, fromFailure, hasCode, TesseraError, toFailure } from '../../base/errors.ts';
import { digestOf } from '../../crypto/hash.ts';
import type { PreparedWrite } from '../../did/ledger.ts';
import type { Account } from '../core/accounts.ts';
import { readSettings } from '../core/settings.ts';
import { Keyring } from '../identities/keyring.ts';
import { DRAFTS, identityById } from '../identities/records.ts';
import {
  type OutboxEntry,
  purposeOf,
  successorOf,
  writesOn,
  type WriteStatus,
} from '../outbox/records.ts';
import { definitionOf, type Intent } from './kinds/index.ts';
import type { Outbox } from './outbox.ts';
import type { Effect, Plan, Planning, Terms } from './plan.ts';
import { repeatsOf, unexpectedPayment } from './repeats.ts';
import { describeWrite, undecidedView, type UndecidedWrite } from './undecided.ts';

/** What a write would do and cost. Asking for one signs nothing and spends nothing. */
export interface Quote {
  effect: Effect;
  fingerprint: string;
  networkId: string;
  network: string;
  payer?: Account;
  canSponsor: boolean;
  /** Absent when the write cannot be made as things are; `problem` says why. */
  price?: Pick<PreparedWrite, 'cost' | 'proposes' | 'facts' | 'warning'>;
  problem?: Failure;
  /** An undecided write that must be settled first, since both could take effect. */
  duplicate?: UndecidedWrite;
  /** The held writes that this one takes the place of, in words. */
  supersedes?: string[];
  /** A held payment to the same address that has taken effect, in words. */
  alreadyPaid?: string;
}

/** The two steps of every ledger write: show the person a quote, then send what they agreed to. */
export class Writes {
  constructor(
    private readonly planning: Planning,
    private readonly outbox: Outbox,
  ) {}

  async quote(intent: Intent, sponsored = false): Promise<Quote> {
    const { vault } = this.planning;
    const networkId = await this.#networkOf(intent);
    const earlier = await this.outbox.look(networkId);
    const plan = await definitionOf(intent).plan(intent, this.planning);
    const paid = unexpectedPayment(plan, earlier);
    const quote = {
      effect: plan.effect,
      fingerprint: fingerprintOf(intent, plan, earlier),
      networkId,
      network: plan.ledger.name,
      payer: plan.payer ?? plan.account,
      canSponsor: definitionOf(intent).canSponsor && plan.ledger.funds?.canSponsor === true,
      alreadyPaid: paid && (await describeWrite(vault, paid)),
    };

    try {
      const prepared = await this.#prepare(plan, earlier, sponsored);
      const { superseded, duplicate } = repeatsOf(plan, prepared, earlier);
      if (duplicate) {
        const problem = toFailure(await this.#refusalOfDuplicate(duplicate));
        return { ...quote, problem, duplicate: await undecidedView(this.planning, duplicate) };
      }
      const { cost, proposes, facts, warning } = prepared;
      const shown = superseded.filter((entry) => entry.hold && !successorOf(entry, earlier));
      const supersedes = await Promise.all(shown.map((entry) => describeWrite(vault, entry)));
      return { ...quote, supersedes, price: { cost, proposes, facts, warning } };
    } catch (error) {
      if (!(error instanceof TesseraError) || hasCode(error, 'locked')) throw error;
      return { ...quote, problem: toFailure(error) };
    }
  }

  /** Plans again, and signs only if the effect and the cost are still those of the quote. */
  async confirm(intent: Intent, terms: Terms): Promise<WriteStatus> {
    const networkId = await this.#networkOf(intent);
    const replacing = 'writeId' in intent ? intent.writeId : undefined;

    return this.outbox.send({ id: terms.writeId, networkId, replacing }, async () => {
      const plan = await definitionOf(intent).plan(intent, this.planning);
      const earlier = await writesOn(this.planning.vault, networkId);
      if (fingerprintOf(intent, plan, earlier) !== terms.fingerprint) {
        throw new TesseraError(
          'conflict',
          'The write changed while you were looking. Review it again.',
        );
      }
      const prepared = await this.#prepare(plan, earlier, terms.sponsored, terms.costLimit);
      if (!terms.sponsored && BigInt(prepared.cost?.limit ?? 0) > BigInt(terms.costLimit)) {
        throw new TesseraError('conflict', 'The cost has gone up. Review it again.');
      }
      const { superseded, duplicate } = repeatsOf(plan, prepared, earlier);
      if (duplicate) throw await this.#refusalOfDuplicate(duplicate);

      const { summary, ledger, standsFor } = plan;
      return {
        ...(standsFor ?? { summary, network: ledger.name, proposes: prepared.proposes }),
        ...purposeOf(plan),
        currency: terms.sponsored ? undefined : prepared.cost?.currency,
        account: (plan.payer ?? plan.account)?.index,
        draftSteps: await this.#draftStepsOf(plan),
        supersedes: superseded.map(({ id }) => id),
        write: await prepared.sign(),
      };
    });
  }

  /** For callers with no person to ask: agrees to whatever the write costs now. */
  async quoteAndConfirm(intent: Intent, sponsored = false): Promise<WriteStatus> {
    const { fingerprint, price, problem } = await this.quote(intent, sponsored);
    if (!price) {
      throw fromFailure(problem ?? { code: 'internal', message: 'The write has no price.' });
    }
    const [writeId, costLimit] = [crypto.randomUUID(), price.cost?.limit ?? '0'];
    return this.confirm(intent, { writeId, fingerprint, costLimit, sponsored });
  }

  async #networkOf(intent: Intent): Promise<string> {
    if ('networkId' in intent) return intent.networkId;
    return (await identityById(this.planning.vault, intent.identityId)).methodId;
  }

  async #refusalOfDuplicate(duplicate: OutboxEntry): Promise<TesseraError> {
    const earlier = await describeWrite(this.planning.vault, duplicate);
    const message = `${earlier} may still take effect, and this would then do it a second time.`;
    return new TesseraError('busy', message, { transactionId: duplicate.write.transactionId });
  }

  async #draftStepsOf(plan: Plan): Promise<string[] | undefined> {
    if (!plan.clearsDraft || !plan.identityId) return plan.draftSteps;
    return (await this.planning.vault.get(DRAFTS, plan.identityId))?.steps.map(({ id }) => id);
  }

  async #prepare(
    plan: Plan,
    otherWrites: OutboxEntry[],
    sponsored: boolean,
    agreedLimit?: string,
  ): Promise<PreparedWrite> {
    const { vault, accounts } = this.planning;
    return plan.prepare({
      account: await accounts.signer(plan.ledger, plan.account?.index ?? 0),
      payer: plan.payer && (await accounts.signer(plan.ledger, plan.payer.index)),
      sponsored,
      agreedLimit,
      otherWrites,
      keyFor: (method) => new Keyring(vault).signerOf(method),
      wholeDocument: (await readSettings(vault)).wholeDocuments,
    });
  }
}

function fingerprintOf(intent: Intent, plan: Plan, earlier: OutboxEntry[]): string {
  // Storing the carried-over draft clears this note, and changes nothing that is signed.
  const shown = { ...plan.effect, isCarriedOver: undefined };
  const paid = unexpectedPayment(plan, earlier)?.id;
  return digestOf(JSON.stringify([intent, shown, plan.replaces, plan.account?.address, paid]));
}
