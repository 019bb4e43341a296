import type { SessionStore } from './store.ts';

// Imports no code, so that a worker can read this without loading the vault's.

export const SESSION_NAME = 'unlocked';

export interface Unlocked {
  /** Absent while it is being replaced. A worker that finds it so locks the vault. */
  dataKey?: string;
  idleLimit: number;
  deadline: number;
  /** A summary of one collection. Absent while that is being changed. */
  snapshot?: unknown;
}

/** Undefined while the vault is locked. With `isInDoubt`, only the vault can tell. */
export async function readSessionSnapshot(
  store: Pick<SessionStore, 'get'>,
  now: number,
): Promise<{ snapshot?: unknown; isInDoubt?: true } | undefined> {
  const unlocked = (await store.get(SESSION_NAME)) as Unlocked | undefined;
  if (!unlocked || now >= unlocked.deadline) return undefined;
  return unlocked.dataKey ? { snapshot: unlocked.snapshot } : { isInDoubt: true };
}
