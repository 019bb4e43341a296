/** The writes that give an identity a new document. */
import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { applyUpdates } from '../../../did/apply-updates.ts';
import { changesBetween } from '../../../did/changes.ts';
import type { DidDocument } from '../../../did/document.ts';
import { lifecycleOf } from '../../../did/method.ts';
import { supported } from '../../../did/registry.ts';
import { updateSchema } from '../../../did/update.ts';
import { refuseDeactivated } from '../../identities/chain-cache.ts';
import type { DraftPreview } from '../../identities/draft-preview.ts';
import { identityById, type IdentityRecord } from '../../identities/records.ts';
import { revocationUpdates } from '../../identities/revocation-list.ts';
import { changedParts, type IssuedName } from '../../outbox/summary.ts';
import { issuedInWords } from '../../outbox/words.ts';
import { FreshKeys } from '../fresh-keys.ts';
import { defineIdentityWrite, type IdentityPlan, type Subject } from '../identity-write.ts';
import { defineWrite, type EffectOf, idSchema, type Plan, type Planning } from '../plan.ts';

const publishChanges = defineIdentityWrite({
  schema: v.object({ kind: v.literal('publish'), identityId: idSchema }),
  role: 'stateController',

  async plan(_, subject, planning) {
    await subject.freshKeys.renewDraft();
    const { result, isCarriedOver } = await readyDraft(planning, subject.identity);
    const planned = await planUpdate(subject, result);
    return {
      ...planned,
      effect: { ...planned.effect, isCarriedOver },
      summary: { ...planned.summary, kind: 'publish', creates: false },
      clearsDraft: true,
    };
  },
});

/** Sends the draft. For an identity that is not on the ledger yet, that creates it. */
export const publish = defineWrite({
  ...publishChanges,

  async plan(intent, planning) {
    const identity = await identityById(planning.vault, intent.identityId);
    return identity.did ? publishChanges.plan(intent, planning) : planCreation(planning, identity);
  },
});

/** Publishes the given updates, and leaves the draft alone. */
export const update = defineIdentityWrite({
  schema: v.object({
    kind: v.literal('update'),
    identityId: idSchema,
    updates: v.array(updateSchema),
  }),
  role: 'stateController',
  plan: ({ updates }, subject) =>
    planUpdate(subject, applyUpdates(subject.resolved.document, updates)),
});

const indices = v.array(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 32 - 1)));

/** Sets and clears places in the revocation list, and publishes the list if there is none. */
export const revocation = defineIdentityWrite({
  schema: v.object({
    kind: v.literal('revocation'),
    identityId: idSchema,
    revoke: indices,
    restore: indices,
  }),
  role: 'stateController',

  async plan(intent, subject, { issuer }) {
    const form = supported(subject.method.profile.revocationBitmap, 'a revocation list');
    const { document } = subject.resolved;
    const updates = await revocationUpdates(document, intent, form);
    const planned = await planUpdate(subject, applyUpdates(document, updates));

    const register = await issuer.register(subject.did);
    const issuedAt = (places: number[]): IssuedName[] =>
      register
        .filter(({ index = -1 }) => places.includes(index))
        .map(({ title, summary }) => ({ title, subject: summary.subject ?? '' }));
    const [revoked, restored] = [issuedAt(intent.revoke), issuedAt(intent.restore)];
    return {
      ...planned,
      summary: { ...planned.summary, kind: 'revocation', revoked, restored },
      effect: {
        ...planned.effect,
        kind: 'revocation',
        revoked: revoked.map(issuedInWords),
        restored: restored.map(issuedInWords),
      },
    };
  },
});

type UpdatePlan = IdentityPlan<'update'> & { effect: EffectOf<'document'> };

async function planUpdate(subject: Subject, edited: DidDocument): Promise<UpdatePlan> {
  const { identity, did, method, lifecycle, resolved, freshKeys } = subject;
  refuseDeactivated(subject);
  const document = (await method.profile.normalize?.(edited, resolved)) ?? edited;
  const changes = changesBetween(resolved.document, document);
  if (changes.length === 0) {
    const message = 'The published document already says all of this.';
    throw new TesseraError('invalid-update', message, { did });
  }
  await method.profile.check?.(document);
  await freshKeys.refuseUsed(edited);
  return {
    effect: { kind: 'document', changes, document },
    summary: { kind: 'update', name: identity.name, changes: changedParts(changes) },
    replaces: resolved.document,
    // As edited, since a ledger's own form of the document may have no place for salts.
    prepare: freshKeys.notingSigned(document, (actor) =>
      lifecycle.publish(resolved, edited, actor),
    ),
  };
}

async function planCreation(
  planning: Planning,
  identity: IdentityRecord,
): Promise<Plan<'publish'>> {
  const method = await planning.networks.method(identity.methodId);
  const { ledger, creation } = supported(lifecycleOf(method, 'ledger'), 'publishing');
  const { create } = supported(creation.didFrom !== 'account' && creation, 'publishing');
  const account = ledger.funds && (await planning.accounts.get(ledger, identity.account));
  const freshKeys = new FreshKeys(planning.vault, method, identity, { account });
  await freshKeys.renewDraft();

  const { base, result } = await readyDraft(planning, identity);
  const document = (await method.profile.normalize?.(result)) ?? result;
  await freshKeys.refuseUsed(document);
  const changes = changesBetween(base, document);
  const { id: identityId, name } = identity;
  return {
    ledger,
    identityId,
    account,
    effect: { kind: 'document', changes, document },
    summary: { kind: 'publish', creates: true, name, changes: changedParts(changes) },
    clearsDraft: true,
    wouldRepeat: (other) => other.identityId === identityId,
    prepare: freshKeys.notingSigned(document, (actor) => create(document, actor)),
  };
}

async function readyDraft({ drafts }: Planning, identity: IdentityRecord): Promise<DraftPreview> {
  const preview = await drafts.preview(identity);
  if (!preview?.steps.length) {
    throw new TesseraError('invalid-update', `Nothing is unpublished in “${identity.name}”.`);
  }

  const problem = preview.steps.find((step) => step.problem)?.problem;
  if (problem) {
    throw new TesseraError(
      'conflict',
      `One of your changes no longer fits the published document. ${problem} Undo it first.`,
    );
  }
  return preview;
}
