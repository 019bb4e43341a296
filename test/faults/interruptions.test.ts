import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { seededDice } from './dice.ts';
import { unlockWithAny } from './passwords.ts';
import { SCENARIOS } from './scenarios.ts';
import { checkedStateOf } from './state.ts';
import { runWorker } from './worker.ts';
import { World } from './world.ts';

const SEED = 1;
/** About as many as a recovery has. Early ones are favoured, since many have only a few. */
const RECOVERY_POINTS = 24;
const TIME_LIMIT = 180_000;

const folder = mkdtempSync(join(tmpdir(), 'tessera-faults-'));
afterAll(() => rmSync(folder, { recursive: true }));

const deaths = [];

/** What the next worker does of its own accord, with the person's password if it needs one. */
function recover(world, fatalPoint) {
  const work = async (wallet) => {
    const status = await wallet.vault.status();
    if (status === 'new') return;
    if (status !== 'unlocked') await unlockWithAny(world, wallet);
    await wallet.catchUp();
  };
  return runWorker(world.options, work, fatalPoint);
}

async function stateAfterRecovery(world) {
  await recover(world);
  return checkedStateOf(world);
}

/** The state at the start and after each step, when nothing goes wrong. */
async function undisturbedStates(world, { steps }) {
  const states = [await stateAfterRecovery(world)];
  for (const step of steps) {
    await runWorker(world.options, step);
    states.push(await stateAfterRecovery(world));
  }
  return states;
}

function remainderOf({ steps }, stepsDone) {
  return async (wallet) => {
    for (const step of steps.slice(stepsDone)) await step(wallet);
  };
}

/** New keys are random, and a draft's key is replaced once a write has been signed with it. */
const withoutKeyIds = ({ keys, ...state }) => state;

/** Returns how many steps had happened, or nothing when the action has no such point. */
async function interrupt(world, action, states, point, roll) {
  const first = await runWorker(world.options, remainderOf(action, 0), point);
  if (!first.death) return undefined;

  if (roll(2) === 0) world.restartBrowser();
  const second = await recover(world, roll(1 + roll(RECOVERY_POINTS)));
  const story = [first.death, second.death].filter(Boolean);
  deaths.push(...story);

  try {
    if (second.death) {
      if (roll(2) === 0) world.restartBrowser();
      await recover(world);
    }
    const state = await checkedStateOf(world);
    expect(state.keys, 'earlier keys').toEqual(expect.arrayContaining(states[0].keys));
    const expected = states.map(withoutKeyIds);
    const stepsDone = expected.findIndex((it) => isDeepStrictEqual(it, withoutKeyIds(state)));
    expect(withoutKeyIds(state), 'the old state or the new').toEqual(expected.at(stepsDone));

    if (stepsDone < action.steps.length) {
      await runWorker(world.options, remainderOf(action, stepsDone));
      const last = withoutKeyIds(await checkedStateOf(world));
      expect(last, 'after trying again').toEqual(expected.at(-1));
    }
    return stepsDone;
  } catch (error) {
    error.message = `Died at point ${point}, ${story.join(', then ')}: ${error.message}`;
    throw error;
  }
}

test.for(Object.keys(SCENARIOS))(
  '%s survives a death at every write and request',
  { timeout: TIME_LIMIT },
  async (name) => {
    const { ledger, prepare, result, ledgerWrites = 0 } = SCENARIOS[name];
    const world = await World.start(folder, ledger);
    onTestFinished(() => world.close());
    let action;
    await runWorker(world.options, async (wallet) => (action = await prepare(wallet, world)));
    await recover(world);

    const states = await world.inCopy((copy) => undisturbedStates(copy, action));
    const [before, after] = [states[0], states.at(-1)];
    expect(after).toMatchObject(result);
    expect(ledger ? after.ledger.writes - before.ledger.writes : 0).toBe(ledgerWrites);

    const reached = new Set();
    for (let point = 0; ; point++) {
      const roll = seededDice(`${SEED} ${name} ${point}`).below;
      const stepsDone = await world.inCopy((copy) => interrupt(copy, action, states, point, roll));
      if (stepsDone === undefined) break;
      reached.add(stepsDone);
    }
    expect([...reached], 'the states that deaths led to').toEqual([...states.keys()]);
  },
);

test('those were at least 500 deaths, on both sides of each kind of step', () => {
  expect(deaths.length).toBeGreaterThanOrEqual(500);
  const steps = [
    'store.write',
    'secondStore.write',
    'sessionStore.set',
    'request iota_executeTransactionBlock',
    'request POST /api/v1/messages',
    'request POST /api/core/v2/blocks',
    'request POST /api/core/v3/blocks',
  ];
  expect(deaths).toEqual(
    expect.arrayContaining(steps.flatMap((step) => [`before ${step}`, `after ${step}`])),
  );
});
