import type { Failure } from '../../../base/errors.ts';

const REASONS: Partial<Record<number, string>> = {
  1: 'Another transaction has already used the same funds or changed the same identity.',
  2: 'Another transaction used the same funds or changed the same identity at the same moment.',
  4: 'The amounts that go in and come out are not equal.',
  5: 'It is not signed by the key that may do this.',
  6: 'It uses funds that are still locked until a later time.',
  7: 'Its native tokens do not add up.',
  8: 'It does not pay back a deposit that came with the funds.',
  9: 'One of its inputs is unlocked in a way that the ledger does not allow.',
  10: 'It was made for other inputs than the ledger has. The node may have given wrong data.',
  11: 'It names a sender who has not signed it.',
  12: 'It changes the identity in a way that the ledger does not allow.',
  255: 'It breaks one of the ledger’s rules, and the node does not say which.',
};

/** A block's `conflictReason` in words. */
export function conflictFailure(reason: number): Failure {
  const cause = REASONS[reason] ?? `The ledger refused it for an unknown reason (${reason}).`;
  const lostRace = reason === 1 || reason === 2;
  return { code: lostRace ? 'conflict' : 'rejected', message: `${cause} Nothing was spent.` };
}
