import type { Transaction } from '../../vault/records.ts';
import { type Draft, DRAFTS } from './records.ts';

/** Stores the steps that remain. A draft without steps is no draft. */
export async function storeDraft(
  tx: Transaction,
  identityId: string,
  { base, steps }: Pick<Draft, 'base' | 'steps'>,
): Promise<void> {
  if (steps.length === 0) return deleteDraft(tx, identityId);
  const plainSteps = steps.map(({ id, updates }) => ({ id, updates }));
  tx.put(DRAFTS, identityId, { identityId, base, steps: plainSteps });
}

export async function deleteDraft(tx: Transaction, identityId: string): Promise<void> {
  tx.delete(DRAFTS, identityId);
}
