/** Sums up what a transaction did to objects and balances. */
import {
  owningAddress,
  referenceTo,
  type ObjectSummary,
  type StoredObject,
  type TransactionRecord,
} from '../ledger/state.ts';
import { balanceOf } from '../move/codec.ts';
import type { Changes } from './session.ts';

type Effects = Pick<TransactionRecord, 'created' | 'mutated' | 'deleted' | 'balanceChanges'>;

export function effectsOf({ written, replaced }: Changes): Effects {
  const before = new Map(replaced.map((object) => [object.objectId, object]));
  const effects: Effects = {
    created: [],
    mutated: [],
    deleted: [],
    balanceChanges: balanceChanges({ written, replaced }),
  };

  // A node lists objects by id, so a client cannot rely on the order of creation.
  for (const object of written.toSorted((a, b) => (a.objectId < b.objectId ? -1 : 1))) {
    const previous = before.get(object.objectId);
    if (previous) effects.mutated.push({ ...summarise(object), previousVersion: previous.version });
    else effects.created.push(summarise(object));
    before.delete(object.objectId);
  }
  effects.deleted = [...before.values()].map(summarise);
  return effects;
}

function summarise(object: StoredObject): ObjectSummary {
  return { ...referenceTo(object), type: object.type, owner: object.owner };
}

function balanceChanges({ written, replaced }: Changes): Effects['balanceChanges'] {
  const totals = new Map<string, bigint>();
  const add = (object: StoredObject, sign: bigint): void => {
    const address = owningAddress(object);
    if (address) totals.set(address, (totals.get(address) ?? 0n) + sign * balanceOf(object));
  };
  for (const object of replaced) add(object, -1n);
  for (const object of written) add(object, 1n);

  return [...totals]
    .filter(([, amount]) => amount !== 0n)
    .map(([address, amount]) => ({ address, amount: String(amount) }));
}
