import { count } from '../base/display/text.ts';
import {
  type Control,
  controlAfter,
  type ControlChange,
  type Proposal,
  totalWeight,
} from './control.ts';

// The ledger checks that a threshold can be met when a change is proposed, and not when it is
// carried out. So changes that were each sound can leave a DID that nobody can change.

/** Why a change of control must not be agreed to. */
export type Obstacle =
  /** It names a controller that has gone, so the ledger will never carry it out. */
  | { kind: 'outdated' }
  /** With the proposals in `together`, or alone, it leaves fewer votes than a change needs. */
  | { kind: 'dead-end'; needed: number; left: number; together: string[] }
  | { kind: 'too-many-proposals' };

/** Bounds the search, since the orders of n proposals grow faster than 2^n. */
const MAX_STATES = 2000;

interface Motion {
  id: string;
  change: ControlChange;
  votes: number;
}

/** One order of carrying out, and what the same order gives without the change in question. */
interface Course {
  done: string[];
  control: Control;
  without: Control;
}

/** What stands against approving a proposal or, once it has its votes, against carrying it out. */
export function obstacleToNextAct(control: Control, proposal: Proposal): Obstacle | undefined {
  if (proposal.expired) return undefined;
  return obstacleTo(proposal.votes < control.threshold ? 'approve' : 'execute', control, proposal);
}

export function obstacleTo(
  act: 'approve' | 'execute',
  control: Control,
  { id, action }: Proposal,
): Obstacle | undefined {
  if (action.kind !== 'changeControl') return undefined;
  const alone = obstacleAlone(control, action.change);
  if (alone ?? act === 'execute') return alone;

  // A vote cannot be withdrawn, so it is judged as if the proposal had passed.
  const approved = { id, change: action.change, votes: Infinity };
  const others = motionsIn(control).filter((motion) => motion.id !== id);
  return searchFrom({ done: [], control, without: control }, others, approved);
}

/** Proposing is the first vote. With enough `weight`, the change is made at once. */
export function obstacleToProposing(
  control: Control,
  change: ControlChange,
  weight: number,
): Obstacle | undefined {
  const alone = obstacleAlone(control, change);
  if (alone) return alone;

  const others = motionsIn(control);
  const start = { done: [], control, without: control };
  return weight >= control.threshold
    ? searchFrom({ ...start, control: controlAfter(control, change) }, others)
    : searchFrom(start, others, { id: '', change, votes: Infinity });
}

export function obstacleInWords(obstacle: Obstacle): string {
  if (obstacle.kind === 'outdated') {
    return 'This change names a controller that has gone, so it can never be carried out.';
  }
  if (obstacle.kind === 'too-many-proposals') {
    return 'Too many other proposals could be carried out to tell whether this change is safe.';
  }
  const { needed, left, together } = obstacle;
  const others = together.length === 1 ? 'another open proposal' : 'other open proposals';
  const subject =
    together.length === 0
      ? 'This change'
      : `Together with ${others} that any controller could carry out, this change`;
  return (
    `${subject} would leave ${count(left, 'vote')} where a change needs ${needed}. ` +
    'Nobody could ever change the identity again.'
  );
}

function obstacleAlone(control: Control, change: ControlChange): Obstacle | undefined {
  return namesOnlyMembers(control, change)
    ? deadEndIn(controlAfter(control, change), [])
    : { kind: 'outdated' };
}

/** Tries every order, shortest first. A dead end that the others reach alone is not this one's. */
function searchFrom(start: Course, others: Motion[], judged?: Motion): Obstacle | undefined {
  const motions = judged ? [judged, ...others] : others;
  const courses = new Map([['', start]]);

  // A Map's iterator also visits what is added on the way.
  for (const { done, control, without } of courses.values()) {
    for (const motion of motions) {
      const after = done.includes(motion.id) ? undefined : carriedOut(control, motion);
      if (!after) continue;
      const next = {
        done: [...done, motion.id].sort(),
        control: after,
        without: (motion !== judged && carriedOut(without, motion)) || without,
      };
      if (deadEndIn(next.without, [])) continue;

      const together = next.done.filter((id) => id !== judged?.id);
      const deadEnd = deadEndIn(after, together);
      if (deadEnd) return deadEnd;
      courses.set(keyOf(next), next);
    }
    if (courses.size > MAX_STATES) return { kind: 'too-many-proposals' };
  }
  return undefined;
}

function keyOf({ done, control, without }: Course): string {
  const rules = ({ threshold, controllers }: Control): unknown => [
    threshold,
    controllers.map(({ id, weight }) => `${id} ${weight}`).sort(),
  ];
  return JSON.stringify([done, rules(control), rules(without)]);
}

/** Undefined when the ledger would refuse. Votes stay as they were cast, whoever has gone since. */
function carriedOut(control: Control, { change, votes }: Motion): Control | undefined {
  // The new threshold is set first, and so must fit the old controllers.
  const fits = (change.threshold ?? control.threshold) <= totalWeight(control.controllers);
  const canRun = votes >= control.threshold && fits && namesOnlyMembers(control, change);
  return canRun ? controlAfter(control, change) : undefined;
}

export function namesOnlyMembers(
  { controllers }: Control,
  { remove, reweigh }: ControlChange,
): boolean {
  const named = [...remove, ...reweigh.map(({ id }) => id)];
  return named.every((id) => controllers.some((controller) => controller.id === id));
}

function deadEndIn({ threshold, controllers }: Control, together: string[]): Obstacle | undefined {
  const left = totalWeight(controllers);
  return left < threshold ? { kind: 'dead-end', needed: threshold, left, together } : undefined;
}

function motionsIn({ proposals }: Control): Motion[] {
  return proposals.flatMap(({ id, action, votes, expired }) =>
    action.kind === 'changeControl' && !expired ? [{ id, change: action.change, votes }] : [],
  );
}
