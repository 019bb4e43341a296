import { shorten } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import { changesBetween } from '../../did/changes.ts';
import { actsAs, type Role } from '../../did/control.ts';
import type { DidDocument } from '../../did/document.ts';
import { canHoldRevocationList, type DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Accounts } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import type { DraftPreview } from '../identities/draft-preview.ts';
import type { Drafts } from '../identities/drafts.ts';
import { Keyring } from '../identities/keyring.ts';
import { documentToReactivate } from '../identities/reactivation.ts';
import { identityById, type IdentityRecord, publishedDid } from '../identities/records.ts';
import type { Issuer } from '../issuing/issuer.ts';
import { revocationUpdates } from '../identities/revocation-list.ts';
import { planPayment, planTimestamp } from './account-plans.ts';
import { planControlChange, planProposalAct } from './control-plans.ts';
import { strongestAccount } from './control-rules.ts';
import { FreshKeys } from './fresh-keys.ts';
import type { Intent, IntentOf } from './intent.ts';
import type { Details, Plan, Subject } from './plan.ts';
import { planReplacement } from './replacement-plans.ts';

type AccountIntent = Extract<Intent, { methodId: string }>;

/** Turns an intent into a plan. It always asks the ledger first, so nothing is written over. */
export class Planner {
  constructor(
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly cache: ChainCache,
    private readonly drafts: Drafts,
    private readonly issuer: Issuer,
  ) {}

  async plan(intent: Intent): Promise<Plan> {
    const methods = await this.context.networks.methods();
    if ('methodId' in intent) return this.#planForAccount(methods.byId(intent.methodId), intent);

    const identity = await identityById(this.context.vault, intent.identityId);
    const method = methods.byId(identity.methodId);
    if (intent.kind === 'publish' && !identity.did) return this.#planCreation(method, identity);

    const subject = await this.#subject(method, identity, roleFor(intent));
    const details = await this.#planChange(subject, intent);
    const plan = { method, identityId: identity.id, account: subject.account, ...details };
    return (await this.#losesKeyControl(plan))
      ? { ...plan, effect: { ...plan.effect, irreversible: 'gives-up-control' } }
      : plan;
  }

  async #losesKeyControl({ method, effect: { document } }: Plan): Promise<boolean> {
    if (!method.controlledThrough || !document) return false;
    return !(await new Keyring(this.context.vault).signerFor(document, method.controlledThrough));
  }

  async #planChange(subject: Subject, intent: Exclude<Intent, AccountIntent>): Promise<Details> {
    const { identity, method, did, resolved } = subject;
    const fresh = new FreshKeys(this.context.vault, method, identity, {
      published: resolved.document,
    });
    switch (intent.kind) {
      case 'publish': {
        await fresh.renewDraft();
        const { result, rebased } = await this.#readyDraft(identity);
        const details = await planUpdate(subject, result, fresh);
        return { ...details, effect: { ...details.effect, rebased }, clearsDraft: true };
      }
      case 'update':
        return planUpdate(subject, applyUpdates(resolved.document, intent.updates), fresh);
      case 'revocation':
        return this.#planRevocation(subject, intent, fresh);
      case 'reactivate':
        return this.#planReactivation(subject, fresh);
      case 'deactivate':
        return {
          title: `Deactivated “${identity.name}”`,
          effect: { changes: [], irreversible: method.canReactivate ? undefined : 'deactivates' },
          prepare: (actor) => supported(method.deactivate?.(did, actor), 'deactivation'),
        };
      case 'delete':
        return {
          title: `Deleted “${identity.name}”`,
          effect: { changes: [], irreversible: 'deletes' },
          clearsDraft: true,
          prepare: (actor) => supported(method.delete?.(did, actor), 'deletion'),
        };
      case 'changeControl':
        return planControlChange(subject, intent);
      case 'proposal': {
        const details = planProposalAct(subject, intent);
        if (details.effect.document) await fresh.refuseRetired(details.effect.document);
        return details;
      }
    }
  }

  async #planReactivation(subject: Subject, fresh: FreshKeys): Promise<Details> {
    const { identity, method, did, resolved } = subject;
    supported(method.canReactivate, 'reactivation');
    if (!resolved.metadata.deactivated) {
      throw new TesseraError('conflict', 'This identity is already active.');
    }

    const { document, warning } = await documentToReactivate(
      this.context.vault,
      subject.method,
      subject,
    );
    return {
      title: `Reactivated “${identity.name}”`,
      effect: { changes: changesBetween({ id: did }, document), document },
      replaces: resolved.document,
      prepare: fresh.notingSigned(document, async (actor) => {
        const prepared = await supported(
          method.publish?.(resolved, document, actor),
          'reactivation',
        );
        return { ...prepared, warning: warning ?? prepared.warning };
      }),
    };
  }

  async #planRevocation(
    subject: Subject,
    intent: IntentOf<'revocation'>,
    fresh: FreshKeys,
  ): Promise<Details> {
    supported(canHoldRevocationList(subject.method) || undefined, 'a revocation list');
    const { document } = subject.resolved;
    const updates = await revocationUpdates(document, intent, subject.method.bitmapForm);
    const details = await planUpdate(subject, applyUpdates(document, updates), fresh);

    const register = await this.issuer.register(subject.did);
    const named = (indices: number[]): string[] =>
      register
        .filter(({ index = -1 }) => indices.includes(index))
        .map(({ title, summary }) => `${title}, for ${shorten(summary.subject ?? '')}`);
    const revocation = { revoked: named(intent.revoke), restored: named(intent.restore) };
    return { ...details, effect: { ...details.effect, revocation } };
  }

  async #planCreation(method: DidMethod, identity: IdentityRecord): Promise<Plan> {
    const account = await this.accounts.payer(method, identity.account);
    const fresh = new FreshKeys(this.context.vault, method, identity, { account });
    await fresh.renewDraft();

    const { base, result: drafted } = await this.#readyDraft(identity);
    const result = (await method.normalize?.(drafted)) ?? drafted;
    await fresh.refuseUsed(result);
    return {
      method,
      identityId: identity.id,
      account,
      title: `Published “${identity.name}”`,
      effect: { changes: changesBetween(base, result), document: result },
      creates: true,
      clearsDraft: true,
      prepare: fresh.notingSigned(result, (actor) =>
        supported(method.create?.(result, actor), 'publishing'),
      ),
    };
  }

  async #planForAccount(method: DidMethod, intent: AccountIntent): Promise<Plan> {
    if (intent.kind === 'replace') {
      return planReplacement(this.context.vault, this.accounts, method, intent);
    }
    const details =
      intent.kind === 'send' ? await planPayment(method, intent) : planTimestamp(method, intent);
    return { ...details, method, account: await this.accounts.get(method, intent.account) };
  }

  async #subject(method: DidMethod, identity: IdentityRecord, role: Role): Promise<Subject> {
    const did = publishedDid(identity);
    supported(method.ledger, 'changes to its document');
    const { resolved, control, lastActive, absence } = await this.cache.refresh(did);
    if (!resolved) throw new TesseraError('not-found', absence?.message ?? 'This DID is gone.');

    const accounts = await this.accounts.on(method);
    const account = control
      ? strongestAccount(control, accounts, (it) => actsAs(role, it))
      : accounts[identity.account];
    if (control && !account) {
      throw new TesseraError(
        'not-controller',
        'This wallet does not control the identity. Ask one of its controllers to make the change.',
      );
    }
    return { identity, did, method, resolved, lastActive, control, accounts, account };
  }

  async #readyDraft(identity: IdentityRecord): Promise<DraftPreview> {
    const preview = await this.drafts.preview(identity);
    if (!preview?.steps.length) throw new TesseraError('invalid-update', 'Nothing is unpublished.');

    const problem = preview.steps.find((step) => step.problem)?.problem;
    if (problem) {
      throw new TesseraError(
        'conflict',
        `One of your changes no longer fits the published document. ${problem} Undo it first.`,
      );
    }
    return preview;
  }
}

function roleFor({ kind }: Intent): Role {
  return kind === 'changeControl' || kind === 'delete' ? 'governor' : 'stateController';
}

async function planUpdate(
  { identity, method, resolved }: Subject,
  edited: DidDocument,
  fresh: FreshKeys,
): Promise<Details> {
  if (resolved.metadata.deactivated) {
    throw new TesseraError('deactivated', 'This identity is deactivated. Reactivate it first.');
  }
  const document = (await method.normalize?.(edited, resolved)) ?? edited;
  const changes = changesBetween(resolved.document, document);
  if (changes.length === 0) {
    throw new TesseraError('invalid-update', 'The published document already says all of this.');
  }
  await method.checkDocument?.(document);
  await fresh.refuseUsed(edited);
  return {
    title: `Published changes to “${identity.name}”`,
    effect: { changes, document },
    replaces: resolved.document,
    // As edited, since a ledger's own form of the document may have no place for salts.
    prepare: fresh.notingSigned(document, (actor) =>
      supported(method.publish?.(resolved, edited, actor), 'changes'),
    ),
  };
}
