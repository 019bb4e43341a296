/**
 * A backup cannot tell what was removed after it was made from what a wallet never had. So a wallet
 * notes the person's latest decision about each thing, under a digest that does not spell it out.
 */
import { digestOf } from '../../crypto/hash.ts';
import { collection, type Records, type Transaction } from '../../vault/records.ts';

export type Topic =
  | 'connection'
  | 'block'
  | 'host'
  | 'anchor'
  | 'network'
  | 'identity'
  | 'step'
  | 'credential'
  | 'issuance'
  | 'receipt'
  | 'activity';

export interface Decision {
  isRemoval: boolean;
  at: number;
}

export const DECISIONS = collection<Decision>('decisions');
/** Set in a wallet that has noted every decision since it began, which release 0.1.0 did not. */
export const ALL_DECISIONS_NOTED = collection<true>('all-decisions-noted');

/** In place of a time, for what has a random id and so can never be added again. */
export const FOR_GOOD = Number.MAX_SAFE_INTEGER;

export function decisionOn(
  records: Records,
  topic: Topic,
  id: string,
): Promise<Decision | undefined> {
  return records.get(DECISIONS, decisionIdOf(topic, id));
}

export function noteAdded(tx: Transaction, topic: Topic, id: string, at: number): Promise<void> {
  return note(tx, topic, id, { isRemoval: false, at });
}

export function noteRemoved(tx: Transaction, topic: Topic, id: string, at: number): Promise<void> {
  return note(tx, topic, id, { isRemoval: true, at });
}

/** For a list that is stored whole. */
export async function noteListChange(
  tx: Transaction,
  topic: Topic,
  { before, after }: { before: string[]; after: string[] },
  at: number,
): Promise<void> {
  for (const id of before) if (!after.includes(id)) await noteRemoved(tx, topic, id, at);
  for (const id of after) if (!before.includes(id)) await noteAdded(tx, topic, id, at);
}

async function note(tx: Transaction, topic: Topic, id: string, decision: Decision): Promise<void> {
  const { isRemoval, at } = decision;
  // A decision must outrank the one that it replaces, even after the clock was set back.
  const earlier = at === FOR_GOOD ? undefined : await decisionOn(tx, topic, id);
  tx.put(DECISIONS, decisionIdOf(topic, id), {
    isRemoval,
    at: Math.max(at, (earlier?.at ?? 0) + 1),
  });
}

function decisionIdOf(topic: Topic, id: string): string {
  return digestOf(`${topic} ${id}`);
}
