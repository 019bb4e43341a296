/** What the writes that change an identity have in common. */
import type * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { actsAs, type Control, type Controller, type Role } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Confirmed } from '../../did/ledger.ts';
import type { LedgerLifecycle } from '../../did/lifecycle.ts';
import { controllingUseOf, type DidMethod, lifecycleOf, type Resolved } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Account } from '../core/accounts.ts';
import { deleteDraft, storeDraft } from '../identities/draft-store.ts';
import { retireKeysOf } from '../identities/key-upkeep.ts';
import { Keyring } from '../identities/keyring.ts';
import {
  CHAIN_STATES,
  DRAFTS,
  findIdentity,
  IDENTITIES,
  identityById,
  type IdentityRecord,
  publishedDid,
} from '../identities/records.ts';
import type { OutboxEntry } from '../outbox/records.ts';
import { FreshKeys } from './fresh-keys.ts';
import type { KindOf, Plan, Planning, WriteDefinition } from './plan.ts';

/** A published identity that the wallet controls, as the ledger has it at this moment. */
export interface Subject {
  identity: IdentityRecord;
  did: Did;
  method: DidMethod;
  lifecycle: LedgerLifecycle;
  resolved: Resolved;
  lastActive?: DidDocument;
  control?: Control;
  accounts: Account[];
  /** The one that will make the write. */
  account?: Account;
  freshKeys: FreshKeys;
}

type IdentitySchema = v.GenericSchema<{ kind: string; identityId: string }>;
export type IdentityPlan<Kind extends string> = Omit<Plan<Kind>, 'ledger' | 'wouldRepeat'>;

export function defineIdentityWrite<Schema extends IdentitySchema>(kind: {
  schema: Schema;
  /** The role that the wallet must have, on a ledger that has roles. */
  role: Role;
  plan(
    intent: v.InferOutput<Schema>,
    subject: Subject,
    planning: Planning,
  ): Promise<IdentityPlan<KindOf<Schema>>>;
}): WriteDefinition<Schema> {
  return {
    schema: kind.schema,
    activity: 'published',
    canSponsor: true,
    onConfirmed: updateIdentity,

    async plan(intent, planning) {
      const subject = await subjectOf(planning, intent.identityId, kind.role);
      const { method, lifecycle, account } = subject;
      const { effect, ...planned } = await kind.plan(intent, subject, planning);

      const use = controllingUseOf(method);
      const document = 'document' in effect ? effect.document : undefined;
      if (use && document && !(await new Keyring(planning.vault).signerFor(document, use))) {
        effect.irreversible = 'gives-up-control';
      }
      const { identityId } = intent;
      // Unlike a second creation, a second change makes nothing twice.
      const wouldRepeat = (): boolean => false;
      return { ledger: lifecycle.ledger, identityId, account, effect, wouldRepeat, ...planned };
    },
  };
}

/** The wallet's account with the most weight, among the controllers that are eligible. */
export function strongestAccount(
  control: Control,
  accounts: Account[],
  eligible: (controller: Controller) => boolean,
): Account | undefined {
  return control.controllers
    .filter(eligible)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ address }) => accounts.filter((account) => account.address === address))[0];
}

async function subjectOf(planning: Planning, identityId: string, role: Role): Promise<Subject> {
  const identity = await identityById(planning.vault, identityId);
  const method = await planning.networks.method(identity.methodId);
  const did = publishedDid(identity);
  const lifecycle = supported(lifecycleOf(method, 'ledger'), 'changes to its document');
  const { resolved, control, lastActive, absence } = await planning.cache.refresh(did);
  if (!resolved)
    throw new TesseraError('not-found', absence?.message ?? `${did} is gone.`, { did });

  const accounts = await planning.accounts.on(lifecycle.ledger);
  const account = control
    ? strongestAccount(control, accounts, (it) => actsAs(role, it))
    : accounts[identity.account];
  if (control && !account) {
    throw new TesseraError(
      'not-controller',
      'This wallet does not control the identity. Ask one of its controllers to make the change.',
      { did },
    );
  }

  const published = resolved.document;
  const freshKeys = new FreshKeys(planning.vault, method, identity, { published });
  const state = { resolved, lastActive, control };
  return { identity, did, method, lifecycle, ...state, accounts, account, freshKeys };
}

/** While a write is held, its identity can be edited or removed, and its DID be found by a search. */
async function updateIdentity(
  tx: Transaction,
  { identityId, draftSteps = [], replaces }: OutboxEntry,
  outcome: Confirmed,
): Promise<void> {
  const identity = identityId === undefined ? undefined : await tx.get(IDENTITIES, identityId);
  if (!identity) return;

  const did = identity.did ?? outcome.did;
  const found = did && !identity.did ? await findIdentity(tx, did) : undefined;
  if (found) {
    tx.put(IDENTITIES, found.id, { ...found, name: identity.name, watched: false });
    tx.delete(IDENTITIES, identity.id);
    return deleteDraft(tx, identity.id);
  }
  tx.put(IDENTITIES, identity.id, { ...identity, did });

  const draft = await tx.get(DRAFTS, identity.id);
  if (draft?.steps.some(({ id }) => draftSteps.includes(id))) {
    const published = did && (await tx.get(CHAIN_STATES, did))?.lastActive;
    const steps = draft.steps.filter(({ id }) => !draftSteps.includes(id));
    await storeDraft(tx, identity.id, { base: published ?? draft.base, steps });
  }
  if (replaces) await retireKeysOf(tx, replaces);
}
