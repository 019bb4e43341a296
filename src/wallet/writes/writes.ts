import { type Failure, hasCode, TesseraError, toFailure } from '../../base/errors.ts';
import { digestOf } from '../../crypto/hash.ts';
import type { PreparedWrite } from '../../did/ledger.ts';
import type { Account, Accounts } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import { Keyring } from '../identities/keyring.ts';
import { DRAFTS, identityById } from '../identities/records.ts';
import { readSettings } from '../core/settings.ts';
import { describeWrite } from './describe.ts';
import type { Intent, Terms } from './intent.ts';
import type { Outbox } from './outbox.ts';
import type { Effect, Plan } from './plan.ts';
import type { Planner } from './planner.ts';
import { type OutboxEntry, successorOf, writesOn, type WriteStatus } from '../outbox/records.ts';
import { repeatsOf, unexpectedPayment } from './repeats.ts';
import { undecidedView, type UndecidedWrite } from './undecided.ts';

/** What a write would do and cost. Asking for one signs nothing and spends nothing. */
export interface Quote {
  effect: Effect;
  fingerprint: string;
  methodId: string;
  network?: string;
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
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly planner: Planner,
    private readonly outbox: Outbox,
  ) {}

  async quote(intent: Intent, sponsored = false): Promise<Quote> {
    const { vault } = this.context;
    const methodId = await this.#networkOf(intent);
    await this.outbox.look(methodId);
    const plan = await this.planner.plan(intent);
    const earlier = await writesOn(vault, methodId);
    const paid = unexpectedPayment(plan, earlier);
    const quote = {
      effect: plan.effect,
      fingerprint: fingerprintOf(intent, plan, earlier),
      methodId,
      network: plan.method.network,
      payer: plan.payer ?? plan.account,
      canSponsor: intent.kind !== 'send' && plan.method.funds?.canSponsor === true,
      alreadyPaid: paid && (await describeWrite(vault, paid)),
    };

    try {
      const prepared = await this.#prepare(plan, earlier, sponsored);
      const { superseded, duplicate } = repeatsOf(plan, prepared, earlier);
      if (duplicate) {
        const problem = toFailure(await this.#refusalOfDuplicate(duplicate));
        return { ...quote, problem, duplicate: await undecidedView(this.context, duplicate) };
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
    const methodId = await this.#networkOf(intent);
    const replacing = intent.kind === 'replace' ? intent.writeId : undefined;

    return this.outbox.send({ id: terms.writeId, methodId, replacing }, async () => {
      const plan = await this.planner.plan(intent);
      const earlier = await writesOn(this.context.vault, methodId);
      if (fingerprintOf(intent, plan, earlier) !== terms.fingerprint) {
        throw new TesseraError('conflict', 'This changed while you were looking. Review it again.');
      }
      const prepared = await this.#prepare(plan, earlier, terms.sponsored, terms.costLimit);
      if (!terms.sponsored && BigInt(prepared.cost?.limit ?? 0) > BigInt(terms.costLimit)) {
        throw new TesseraError('conflict', 'The cost has gone up. Review it again.');
      }
      const { superseded, duplicate } = repeatsOf(plan, prepared, earlier);
      if (duplicate) throw await this.#refusalOfDuplicate(duplicate);

      const { identityId, payment, stamps, isCancellation, replaces } = plan;
      return {
        identityId,
        title: prepared.proposes ? 'Proposed a change that others must approve' : plan.title,
        details: plan.details ?? detailsOf(plan),
        currency: terms.sponsored ? undefined : prepared.cost?.currency,
        account: (plan.payer ?? plan.account)?.index,
        payment,
        stamps,
        isCancellation,
        changesControl: plan.effect.control && true,
        replaces,
        draftSteps: await this.#draftStepsOf(plan),
        supersedes: superseded.map(({ id }) => id),
        write: await prepared.sign(),
      };
    });
  }

  /** For callers with no person to ask: agrees to whatever the write costs now. */
  async quoteAndConfirm(intent: Intent, sponsored = false): Promise<WriteStatus> {
    const { fingerprint, price, problem } = await this.quote(intent, sponsored);
    if (!price) throw new TesseraError(problem?.code ?? 'internal', problem?.message ?? '');
    const writeId = crypto.randomUUID();
    return this.confirm(intent, {
      writeId,
      fingerprint,
      costLimit: price.cost?.limit ?? '0',
      sponsored,
    });
  }

  async #networkOf(intent: Intent): Promise<string> {
    if ('methodId' in intent) return intent.methodId;
    return (await identityById(this.context.vault, intent.identityId)).methodId;
  }

  async #refusalOfDuplicate(duplicate: OutboxEntry): Promise<TesseraError> {
    const earlier = await describeWrite(this.context.vault, duplicate);
    const message = `${earlier} may still take effect, and this would then do it a second time.`;
    return new TesseraError('busy', message);
  }

  async #draftStepsOf(plan: Plan): Promise<string[] | undefined> {
    if (!plan.clearsDraft || !plan.identityId) return plan.draftSteps;
    return (await this.context.vault.get(DRAFTS, plan.identityId))?.steps.map(({ id }) => id);
  }

  async #prepare(
    plan: Plan,
    otherWrites: OutboxEntry[],
    sponsored: boolean,
    agreedLimit?: string,
  ): Promise<PreparedWrite> {
    const { vault } = this.context;
    return plan.prepare({
      account: await this.accounts.signer(plan.method, plan.account?.index ?? 0),
      payer: plan.payer && (await this.accounts.signer(plan.method, plan.payer.index)),
      sponsored,
      agreedLimit,
      otherWrites,
      keyFor: (method) => new Keyring(vault).signerOf(method),
      wholeDocument: (await readSettings(vault)).wholeDocuments,
    });
  }
}

function fingerprintOf(intent: Intent, plan: Plan, earlier: OutboxEntry[]): string {
  const { rebased, ...shown } = plan.effect;
  const paid = unexpectedPayment(plan, earlier)?.id;
  return digestOf(JSON.stringify([intent, shown, plan.replaces, plan.account?.address, paid]));
}

function detailsOf({ effect, method }: Plan): string[] {
  const changes = effect.changes.map(({ part, name, before, after }) => {
    const verb = before === undefined ? 'Added' : after === undefined ? 'Removed' : 'Changed';
    return `${verb} ${part} ${name}`;
  });
  const recipient = effect.payment ? [`To ${effect.payment.to}`] : [];
  const { revoked = [], restored = [] } = effect.revocation ?? {};
  const statuses = [
    ...revoked.map((it) => `Revoked ${it}`),
    ...restored.map((it) => `Restored ${it}`),
  ];
  return [...changes, ...statuses, ...recipient, `On ${method.network ?? method.name}`];
}
