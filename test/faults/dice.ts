import { createHash } from 'node:crypto';

/** Choices that follow from a name, so that one trial can be run again without the rest. */
export function seededDice(name) {
  let rolls = 0;
  const below = (limit) =>
    createHash('sha256').update(`${name} ${rolls++}`).digest().readUInt32BE() % limit;
  return {
    below,
    oneIn: (odds) => below(odds) === 0,
    /** Undefined for an empty list. */
    pick: (items) => items[below(Math.max(1, items.length))],
  };
}
