import { hasCode } from '../../base/errors.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import { lifecycleOf } from '../../did/method.ts';
import type { Context } from '../core/context.ts';
import { Keyring } from './keyring.ts';
import { CHAIN_STATES, findIdentity } from './records.ts';

/**
 * Looks for the keys of one of the person's DIDs that the wallet lacks. A new document is searched
 * as it is stored, but not for salts that its ledger keeps apart: those take a request of their own.
 */
export async function findOwnKeys(context: Context, did: Did): Promise<void> {
  const identity = await findIdentity(context.vault, did);
  const document = (await context.vault.get(CHAIN_STATES, did))?.lastActive;
  if (!identity || identity.watched || !document) return;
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
