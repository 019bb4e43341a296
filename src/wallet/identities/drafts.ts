import { TesseraError } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import { type DidMethod, isEditable, lifecycleOf } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Update } from '../../did/update.ts';
import type { Records, Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { hasPendingWrite } from '../outbox/records.ts';
import { activeDocumentOf } from './chain-cache.ts';
import { type DraftPreview, previewDraft } from './draft-preview.ts';
import { deleteDraft, storeDraft } from './draft-store.ts';
import { createMethod, type NewKey, rotation } from './new-keys.ts';
import { CHAIN_STATES, DRAFTS, identityById, type IdentityRecord } from './records.ts';

type StepMaker = (document: DidDocument, tx: Transaction) => Update[] | Promise<Update[]>;

/** Unpublished changes. Each step is checked as it is added, and a refused one stores nothing. */
export class Drafts {
  constructor(private readonly context: Context) {}

  /** Undefined when there is no document to edit, as for a deleted DID. */
  async preview(
    identity: IdentityRecord,
    records: Records = this.context.vault,
  ): Promise<DraftPreview | undefined> {
    const method = await this.context.networks.findMethod(identity.methodId);
    const base = await baseDocument(identity, method, records);
    return base && previewDraft(base, await records.get(DRAFTS, identity.id));
  }

  async count(): Promise<number> {
    return (await this.context.vault.list(DRAFTS)).length;
  }

  enqueue(identityId: string, updates: Update[]): Promise<void> {
    return this.#addStep(identityId, () => updates, this.context.vault);
  }

  addKey(identityId: string, key: NewKey, records: Records = this.context.vault): Promise<void> {
    return this.#addStep(identityId, async (_, tx) => [await createMethod(tx, key)], records);
  }

  /** Replaces a key with a new one of the same type and uses. The old one works until publishing. */
  rotateKey(identityId: string, fragment: string): Promise<void> {
    const makeStep: StepMaker = (document, tx) => rotation(tx, document, fragment);
    return this.#addStep(identityId, makeStep, this.context.vault);
  }

  undo(identityId: string, stepId: string): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      const { base, steps } = await this.#editable(identityId, tx);
      const draft = { identityId, base, steps: steps.filter(({ id }) => id !== stepId) };

      const hadProblem = (id: string): boolean => steps.some((it) => it.id === id && it.problem);
      if (previewDraft(base, draft).steps.some(({ id, problem }) => problem && !hadProblem(id))) {
        throw new TesseraError('invalid-update', 'A later change needs this one. Undo that first.');
      }
      await storeDraft(tx, identityId, { base, steps: draft.steps });
    });
  }

  discard(identityId: string): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      await checkNotPublishing(identityId, tx);
      await deleteDraft(tx, identityId);
    });
  }

  async #addStep(identityId: string, makeStep: StepMaker, records: Records): Promise<void> {
    const methods = await this.context.networks.methods();
    await records.transact(async (tx) => {
      const method = methods.byId((await identityById(tx, identityId)).methodId);
      supported(isEditable(method), 'changes to its document');

      const { base, steps, result } = await this.#editable(identityId, tx);
      const updates = await makeStep(result, tx);
      const changed = applyUpdates(result, updates);
      if (sameJson(changed, result))
        throw new TesseraError('invalid-update', 'Nothing changed in the document.');
      await method.profile.check?.(changed);
      await storeDraft(tx, identityId, {
        base,
        steps: [...steps, { id: crypto.randomUUID(), updates }],
      });
    });
  }

  async #editable(identityId: string, tx: Transaction): Promise<DraftPreview> {
    await checkNotPublishing(identityId, tx);
    const preview = await this.preview(await identityById(tx, identityId), tx);
    if (!preview) throw new TesseraError('not-found', 'This identity has no document to change.');
    return preview;
  }
}

async function baseDocument(
  { did, watched }: IdentityRecord,
  method: DidMethod | undefined,
  records: Records,
): Promise<DidDocument | undefined> {
  if (!did) return { id: PLACEHOLDER_DID };
  const state = await records.get(CHAIN_STATES, did);
  const hosted = lifecycleOf(method, 'hosted');
  // A site may not serve the document yet, or may have lost it.
  if (hosted && !watched) return state?.lastActive ?? hosted.emptyDocument(did);
  if (!state?.resolved) return undefined;
  return activeDocumentOf(state) ?? state.lastActive ?? state.resolved.document;
}

async function checkNotPublishing(identityId: string, records: Records): Promise<void> {
  if (await hasPendingWrite(records, identityId)) {
    throw new TesseraError('busy', 'Changes are being published. Wait until they are confirmed.');
  }
}
