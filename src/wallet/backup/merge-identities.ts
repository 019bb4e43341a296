/** Identities, their drafts, and the ties between their documents and the keys. */
import { sameJson } from '../../base/json.ts';
import { PLACEHOLDER_DID } from '../../did/did.ts';
import { KEY_IDS, KEYS } from '../../keys/vault-storage.ts';
import type { Records } from '../../vault/records.ts';
import { draftedDocuments } from '../identities/draft-preview.ts';
import { deleteDraft, storeDraft } from '../identities/draft-store.ts';
import {
  CHAIN_STATES,
  type Draft,
  DRAFTS,
  type DraftStep,
  IDENTITIES,
  type IdentityRecord,
  lastActiveDocuments,
  REMOVED_DIDS,
} from '../identities/records.ts';
import { keyIdsIn } from '../identities/used-keys.ts';
import { CONNECTIONS } from '../sites/sites.ts';
import { OUTBOX } from '../outbox/records.ts';
import type { Arbiter, Item } from './arbiter.ts';
import { decisionOn, DECISIONS } from '../core/decisions.ts';

/** The names that set-up and recovery give, which yield to one that the person chose. */
const GIVEN_NAME = /^(Main account|Account \d+|Identity \w{6})$/;

export function chosenName(ours: string, theirs: string): string {
  return GIVEN_NAME.test(ours) && !GIVEN_NAME.test(theirs) ? theirs : ours;
}

export async function mergeIdentities(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const [ours, theirs] = [await wallet.list(IDENTITIES), await backup.list(IDENTITIES)];

  for (const identity of theirs) {
    const same = ours.find((it) => isSame(it, identity));
    if (same) await mergeIdentity(arbiter, same, identity);
    else if (!(await admitsIdentity(arbiter, identity))) leaveOut(arbiter, identity);
    else if (identity.did) wallet.delete(REMOVED_DIDS, identity.did);
  }
  for (const identity of ours) {
    if (!theirs.some((it) => isSame(it, identity))) await arbiter.keeps(itemOf(identity));
    if (identity.did) backup.delete(REMOVED_DIDS, identity.did);
  }
  await mergeLastActive(arbiter);
  await leaveOutRetiredBindings(arbiter);
}

function isSame(one: IdentityRecord, other: IdentityRecord): boolean {
  return one.id === other.id || (one.did !== undefined && one.did === other.did);
}

function itemOf({ id, did, name, createdAt }: IdentityRecord): Item {
  return { topic: 'identity', id: did ?? id, name, since: createdAt };
}

async function admitsIdentity(arbiter: Arbiter, identity: IdentityRecord): Promise<boolean> {
  const { wallet } = arbiter;
  const item = itemOf(identity);
  // Release 0.1.0 noted that a DID was removed, but not when.
  const isUndated = !(await decisionOn(wallet, item.topic, item.id));
  if (!isUndated || !(await wallet.get(REMOVED_DIDS, item.id))) return arbiter.admits(item);
  arbiter.report(item, 'left-out');
  return false;
}

/** Its keys come all the same. */
function leaveOut({ backup }: Arbiter, { id, did }: IdentityRecord): void {
  backup.delete(IDENTITIES, id);
  backup.delete(DRAFTS, id);
  if (did) backup.delete(CHAIN_STATES, did);
  for (const [writeId, { identityId }] of backup.entries(OUTBOX)) {
    if (identityId === id) backup.delete(OUTBOX, writeId);
  }
}

async function mergeIdentity(
  arbiter: Arbiter,
  ours: IdentityRecord,
  theirs: IdentityRecord,
): Promise<void> {
  const { wallet, backup } = arbiter;
  const merged = {
    ...ours,
    did: ours.did ?? theirs.did,
    name: chosenName(ours.name, theirs.name),
    watched: ours.watched && theirs.watched,
  };
  wallet.put(IDENTITIES, ours.id, merged);
  await mergeDrafts(arbiter, merged, await backup.get(DRAFTS, theirs.id));
  backup.delete(IDENTITIES, theirs.id);
  backup.delete(DRAFTS, theirs.id);

  for (const [origin, connection] of backup.entries(CONNECTIONS)) {
    if (connection.identityId !== theirs.id) continue;
    backup.put(CONNECTIONS, origin, { ...connection, identityId: ours.id });
  }
  // An undecided write is still watched, unless it would create a DID that the identity has.
  for (const [id, entry] of backup.entries(OUTBOX)) {
    if (entry.identityId !== theirs.id) continue;
    if (entry.outcome || merged.did !== theirs.did) backup.delete(OUTBOX, id);
    else backup.put(OUTBOX, id, { ...entry, identityId: ours.id });
  }
}

async function mergeDrafts(
  arbiter: Arbiter,
  identity: IdentityRecord,
  theirDraft: Draft | undefined,
): Promise<void> {
  const { wallet, backup } = arbiter;
  const { id, name } = identity;
  const ours = await leftAfterCreation(identity, await wallet.get(DRAFTS, id), backup);
  const theirs = await leftAfterCreation(identity, theirDraft, wallet);
  const base = (ours ?? theirs)?.base;
  if (!base) return deleteDraft(wallet, id);

  const steps: DraftStep[] = [];
  for (const step of ours?.steps ?? []) {
    if (!(await arbiter.withdraws({ topic: 'step', id: step.id, name }))) steps.push(step);
  }
  if (theirs) steps.push(...(await stepsToAdd(arbiter, identity, theirs, ours)));
  await storeDraft(wallet, id, { base, steps });
}

/** The draft that created a DID is spent, but for steps that the copy which published it never had. */
async function leftAfterCreation(
  { did }: IdentityRecord,
  draft: Draft | undefined,
  publisher: Records,
): Promise<Draft | undefined> {
  if (!did || draft?.base.id !== PLACEHOLDER_DID) return draft;
  const steps: DraftStep[] = [];
  for (const step of draft.steps) {
    if (!(await decisionOn(publisher, 'step', step.id))) steps.push(step);
  }
  // A copy that noted none of them does not tell which it published.
  const hasRest = steps.length > 0 && steps.length < draft.steps.length;
  const base = (await publisher.get(CHAIN_STATES, did))?.lastActive;
  return base && hasRest ? { ...draft, base, steps } : undefined;
}

async function stepsToAdd(
  arbiter: Arbiter,
  { did, name }: IdentityRecord,
  theirs: Draft,
  ours: Draft | undefined,
): Promise<DraftStep[]> {
  const published = did && (await arbiter.wallet.get(CHAIN_STATES, did))?.lastActive;
  // Between two wallets that noted nothing, a changed document may mean that they were published.
  const isInDoubt =
    arbiter.mayHaveForgotten &&
    published !== undefined &&
    !sameJson(published, theirs.base) &&
    arbiter.backup.entries(DECISIONS).length === 0;

  const steps: DraftStep[] = [];
  for (const step of theirs.steps) {
    const item: Item = { topic: 'step', id: step.id, name };
    if (ours?.steps.some(({ id }) => id === step.id) || !(await arbiter.admits(item))) continue;
    if (isInDoubt) arbiter.report(item, 'doubtful');
    else steps.push(step);
  }
  return steps;
}

/** A wallet that first met a DID deactivated has no document to reactivate it with. */
async function mergeLastActive({ wallet, backup }: Arbiter): Promise<void> {
  for (const [did, { lastActive }] of backup.entries(CHAIN_STATES)) {
    const ours = await wallet.get(CHAIN_STATES, did);
    if (ours && !ours.lastActive) wallet.put(CHAIN_STATES, did, { ...ours, lastActive });
  }
}

/** A key that this wallet holds, and that no document lists any more, stays out of use. */
async function leaveOutRetiredBindings({ wallet, backup }: Arbiter): Promise<void> {
  const documents = [...(await draftedDocuments(wallet)), ...(await draftedDocuments(backup))];
  documents.push(...(await lastActiveDocuments(wallet)));
  for (const { did, lastActive, checkedAt } of await backup.list(CHAIN_STATES)) {
    const ours = await wallet.get(CHAIN_STATES, did);
    if (lastActive && checkedAt > (ours?.checkedAt ?? -Infinity)) documents.push(lastActive);
  }

  const listed = new Set(keyIdsIn(...documents));
  for (const [digest, keyId] of backup.entries(KEY_IDS)) {
    if (!listed.has(keyId) && (await wallet.get(KEYS, keyId))) backup.delete(KEY_IDS, digest);
  }
}
