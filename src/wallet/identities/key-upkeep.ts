import type { DidDocument } from '../../did/document.ts';
import type { MethodRegistry } from '../../did/registry.ts';
import type { Transaction } from '../../vault/records.ts';
import { previewDraft } from './draft-preview.ts';
import { dropServedSteps } from './hosting.ts';
import { Keyring } from './keyring.ts';
import { CHAIN_STATES, type ChainState, DRAFTS, findIdentity } from './records.ts';

/** Retires the keys of a replaced document that no published, dormant or drafted one still lists. */
export async function retireKeysOf(tx: Transaction, replaced: DidDocument): Promise<void> {
  const states = await tx.list(CHAIN_STATES);
  const drafts = await tx.list(DRAFTS);
  await new Keyring(tx).retire(replaced, [
    ...states.flatMap(({ lastActive }) => lastActive ?? []),
    ...drafts.map((draft) => previewDraft(draft.base, draft).result),
  ]);
}

/** For the methods whose documents the wallet learns only by reading them back. */
export async function followOwnDocument(
  tx: Transaction,
  methods: MethodRegistry,
  { did, resolved }: ChainState,
  previous: ChainState | undefined,
): Promise<void> {
  const { hosting, namesEntries } = methods.forDid(did);
  if (!resolved || (!hosting && !namesEntries)) return;
  const identity = await findIdentity(tx, did);
  if (!identity || identity.watched) return;

  await new Keyring(tx).bindHeld(resolved.document);
  if (!hosting) return;
  await dropServedSteps(tx, identity.id, resolved.document);
  if (previous?.lastActive) await retireKeysOf(tx, previous.lastActive);
}
