/** Keeps the vault's keys in step with the documents that list them. */
import { hasCode } from '../../base/errors.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import type { DidDocument } from '../../did/document.ts';
import { lifecycleOf } from '../../did/method.ts';
import type { MethodRegistry } from '../../did/registry.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { mayBeUsed, renewDraftKeys } from './draft-keys.ts';
import { draftedDocuments } from './draft-preview.ts';
import { dropServedSteps } from './hosting.ts';
import { Keyring } from './keyring.ts';
import { followDeactivation } from './reactivation.ts';
import {
  CHAIN_STATES,
  type ChainState,
  findIdentity,
  type IdentityRecord,
  lastActiveDocuments,
} from './records.ts';
import { keyIdsIn, noteUse } from './used-keys.ts';

/** Retires the keys of a replaced document that no published, dormant or drafted one still lists. */
export async function retireKeysOf(tx: Transaction, replaced: DidDocument): Promise<void> {
  const inUse = [...(await lastActiveDocuments(tx)), ...(await draftedDocuments(tx))];
  await new Keyring(tx).retire(replaced, inUse);
}

/** Brings the keys in line with a document that was just read, which another copy may have written. */
export async function followOwnDocument(
  tx: Transaction,
  methods: MethodRegistry,
  state: ChainState,
  previous: ChainState | undefined,
): Promise<void> {
  const { did, resolved } = state;
  if (!resolved) return;
  const method = methods.forDid(did);
  const onLedger = lifecycleOf(method, 'ledger');
  const listed = keyIdsIn(resolved.document);
  await noteUse(tx, listed, 'published');
  if (onLedger?.canReactivate) await followDeactivation(tx, state, previous);

  const identity = await findIdentity(tx, did);
  if (!identity || identity.watched) return;
  // No node is asked during a transaction, so `findOwnKeys` sees to salts that are kept apart.
  if (onLedger?.keySaltsOf) await new Keyring(tx).bindHeld(resolved.document);
  else await new Keyring(tx).recover(resolved.document);
  if (!lifecycleOf(method, 'hosted')) return;

  await dropServedSteps(tx, identity.id, resolved.document);
  if (previous?.lastActive) await retireKeysOf(tx, previous.lastActive);
  // A hosted document is saved without a plan, which is where other drafts get fresh keys.
  await renewDraftKeys(
    tx,
    identity.id,
    async (key) => !listed.includes(thumbprintOf(key.publicKeyJwk)) && mayBeUsed(tx, key),
  );
}

/**
 * Looks for the keys of one of the person's DIDs that the wallet lacks. A new document is searched
 * as it is stored, but not for salts that its ledger keeps apart: those take a request of their own.
 */
export async function findOwnKeys(context: Context, identity?: IdentityRecord): Promise<void> {
  if (!identity?.did || identity.watched) return;
  const document = (await context.vault.get(CHAIN_STATES, identity.did))?.lastActive;
  if (!document) return;
  try {
    await findKeysIn(context, document);
  } catch (error) {
    if (!hasCode(error, 'unreachable', 'network-not-configured')) throw error;
  }
}

/** Puts to use the keys of a document that a phrase gives. With none to look for, it asks no node. */
export async function findKeysIn(
  { vault, networks }: Context,
  document: DidDocument,
): Promise<void> {
  if (!(await new Keyring(vault).hasKeysToFind(document))) return;
  const method = (await networks.methods()).forDid(document.id);
  const salts = await lifecycleOf(method, 'ledger')?.keySaltsOf?.(document.id);
  await vault.transact((tx) => new Keyring(tx).recover(document, salts));
}
