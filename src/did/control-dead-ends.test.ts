import { expect, test } from 'vitest';
import { obstacleTo, obstacleToProposing } from './control-dead-ends.ts';

const change = (parts) => ({ add: [], remove: [], reweigh: [], ...parts });

/** The contract pins a proposal's threshold to the one in force when it was made. */
const proposal = (id, votes, parts, expired = false) => ({
  id,
  votes,
  voters: [],
  expired,
  action: { kind: 'changeControl', change: change({ threshold: 2, ...parts }) },
});

const control = (threshold, weights, proposals = []) => ({
  threshold,
  controllers: Object.entries(weights).map(([id, weight]) => ({ id, address: id, weight })),
  proposals,
});

const THREE = { a: 1, b: 1, c: 1 };
const removeC = proposal('remove c', 1, { remove: ['c'] });
const deadEnd = (together, needed = 2, left = 1) => ({ kind: 'dead-end', needed, left, together });
const approving = (judged, others, weights = THREE) =>
  obstacleTo('approve', control(2, weights, [judged, ...others]), judged);

test('a proposal is judged against the controllers as they are now', () => {
  const twoLeft = control(2, { a: 1, c: 1 }, [removeC]);
  expect(obstacleTo('approve', twoLeft, removeC)).toEqual(deadEnd([]));
  expect(obstacleTo('execute', twoLeft, removeC)).toEqual(deadEnd([]));
  expect(approving(removeC, [], { a: 1, b: 1 })).toEqual({ kind: 'outdated' });
});

test('approving counts the proposals that can be carried out, and no others', () => {
  const removeB = (votes, expired) => proposal('remove b', votes, { remove: ['b'] }, expired);
  expect(approving(removeC, [removeB(2)])).toEqual(deadEnd(['remove b']));
  expect(approving(removeC, [removeB(1)])).toBeUndefined();
  expect(approving(removeC, [removeB(2, true)])).toBeUndefined();
  // The second to run would name a controller that has gone, which the contract refuses.
  expect(approving(removeC, [proposal('the same', 2, { remove: ['c'] })])).toBeUndefined();
});

test('of two that have passed, either may be carried out first', () => {
  const both = ['b', 'c'].map((id) => proposal(id, 2, { remove: [id] }));
  expect(obstacleTo('execute', control(2, THREE, both), both[0])).toBeUndefined();
});

test('one bad order is enough, and it may take several steps', () => {
  const lastOfThree = [proposal('b', 2, { remove: ['b'] }), proposal('d', 2, { remove: ['d'] })];
  const rescue = proposal('add', 2, { add: [{ address: 'e', weight: 5 }] });
  expect(approving(removeC, [rescue, ...lastOfThree], { ...THREE, d: 1 })).toEqual(
    deadEnd(['b', 'd']),
  );
});

test('a lower threshold lets a proposal through that has too few votes today', () => {
  const lowering = proposal('lower', 1, { remove: ['c'], threshold: 1 });
  const waiting = proposal('waiting', 1, { remove: ['b'] });
  expect(approving(lowering, [waiting])).toEqual(deadEnd(['waiting']));
});

test('a dead end that others reach alone does not stop a change that is harmless or helps', () => {
  const both = ['b', 'c'].map((id) => proposal(id, 2, { remove: [id] }));
  const adding = proposal('add', 1, { add: [{ address: 'd', weight: 1 }] });
  expect(approving(adding, both)).toBeUndefined();
  expect(
    approving(proposal('same', 1, { reweigh: [{ id: 'a', weight: 1 }] }), both),
  ).toBeUndefined();
});

test('proposing is a vote, and a change that is made at once comes before all others', () => {
  const passed = [proposal('b', 2, { remove: ['b'] })];
  const open = control(2, THREE, passed);
  expect(obstacleToProposing(open, change({ remove: ['c'] }), 1)).toEqual(deadEnd(['b']));

  const heavy = control(2, { a: 2, b: 1, c: 1 }, passed);
  const leaving = change({ remove: ['a'] });
  expect(obstacleToProposing(heavy, leaving, 2)).toEqual(deadEnd(['b']));

  // Run second it would be a dead end, but run first it makes the other one need more votes.
  const raising = change({ remove: ['c'], threshold: 3 });
  const four = control(2, { ...THREE, d: 1 }, passed);
  expect(obstacleToProposing(four, raising, 1)).toEqual(deadEnd(['b'], 3, 2));
  expect(obstacleToProposing(four, raising, 2)).toBeUndefined();
});

test('a flood of proposals is not called safe, and does not hang the wallet', () => {
  const flood = Array.from({ length: 40 }, (_, index) =>
    proposal(`add ${index}`, 2, { add: [{ address: `new ${index}`, weight: 1 }] }),
  );
  expect(approving(removeC, flood)).toEqual({ kind: 'too-many-proposals' });
});
