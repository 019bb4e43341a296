import type { Transaction } from '../../vault/records.ts';
import { FOR_GOOD, noteRemoved } from '../core/decisions.ts';
import { type Draft, type DraftStep, DRAFTS } from './records.ts';

/** Stores the steps that remain. A draft without steps is no draft. */
export async function storeDraft(
  tx: Transaction,
  identityId: string,
  { base, steps }: Pick<Draft, 'base' | 'steps'>,
): Promise<void> {
  if (steps.length === 0) return deleteDraft(tx, identityId);
  await noteStepsLeaving(tx, identityId, steps);
  const plainSteps = steps.map(({ id, updates }) => ({ id, updates }));
  tx.put(DRAFTS, identityId, { identityId, base, steps: plainSteps });
}

export async function deleteDraft(tx: Transaction, identityId: string): Promise<void> {
  await noteStepsLeaving(tx, identityId, []);
  tx.delete(DRAFTS, identityId);
}

/** Published, undone or discarded: a backup must not put them back in the draft. */
async function noteStepsLeaving(
  tx: Transaction,
  identityId: string,
  staying: DraftStep[],
): Promise<void> {
  for (const { id } of (await tx.get(DRAFTS, identityId))?.steps ?? []) {
    if (!staying.some((step) => step.id === id)) await noteRemoved(tx, 'step', id, FOR_GOOD);
  }
}
