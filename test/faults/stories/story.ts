import { expect } from 'vitest';
import { MINUTE, SECOND } from '../../../src/base/time.ts';
import { seededDice } from '../dice.ts';
import { ACTIONS } from './actions.ts';
import { Person } from './person.ts';

const STEPS = 8;
/** Enough blocks for the longest write, whose transactions go one at a time. */
const ROUNDS_TO_SETTLE = 12;

/** One random run of actions and mishaps. `count` is told of what happened, by name. */
export async function tellStory(network, name, count) {
  const dice = seededDice(name);
  let offset = 0;
  const clock = () => Date.now() + offset;
  const ledger = await network.begin(dice, clock);
  const person = new Person({ ledger, dice, clock, count });
  const told = [];

  async function happen(choices) {
    const names = Object.entries(choices).flatMap(([it, [weight, , isPossible]]) =>
      isPossible?.(person) === false ? [] : Array(weight).fill(it),
    );
    const chosen = dice.pick(names);
    told.push(chosen);
    offset += dice.oneIn(4) ? 3 * MINUTE : SECOND;
    await choices[chosen][1](person);
  }
  person.meanwhile = () => happen(ledger.events);

  try {
    await person.setUp();
    await ledger.fund(await person.firstAddresses());

    // Left to chance, few stories would get as far as a key that two browsers know.
    if (dice.oneIn(3)) {
      for (const action of ['publishes a new key', 'waits', 'backs up']) {
        await happen({ [action]: ACTIONS[action].slice(0, 2) });
        await ledger.advance();
      }
    }

    for (let step = 0; step < STEPS; step++) {
      await happen(ledger.events);
      await happen(ACTIONS);
    }
    offset += 10 * MINUTE;
    await settle(person, told);
    await checkInvariants(person);
  } catch (error) {
    error.message = `Story "${name}" (${told.join(', ')}): ${error.message}`;
    throw error;
  } finally {
    await ledger.end();
  }
}

/** The network recovers, whatever was ever sent arrives, and each browser finishes its work. */
async function settle(person, told) {
  const { ledger } = person;
  ledger.heal();
  await ledger.deliverAllThatWasSent();
  for (const [index, browser] of person.browsers.entries()) {
    told.push(`browser ${index} settles`);
    person.browser = browser;
    const underWay = () => person.listed.filter(({ hold }) => !hold);
    for (let round = 0; round < ROUNDS_TO_SETTLE; round++) {
      await person.work((wallet) => wallet.outbox.resume(), { mayDie: false });
      if (underWay().length === 0) break;
      await ledger.advance();
    }
    expect(underWay(), 'the writes that never end').toEqual([]);
    for (const { payment, outcome } of person.entries) {
      if (!payment || outcome?.status !== 'confirmed') continue;
      expect(await ledger.received(payment.to), 'what a confirmed payment paid').toBeGreaterThan(
        0n,
      );
    }
  }
  await ledger.deliverAllThatWasSent();
}

async function checkInvariants({ ledger, bills, calledFailed, signed, count }) {
  const keys = await ledger.publishedKeys();
  expect(keys, 'the published keys, of which none may repeat').toEqual([...new Set(keys)]);
  if (keys.length > 1) count('several keys were published');

  for (const { intent, writeIds } of bills) {
    const received = await ledger.received(intent.to);
    expect(received, 'what one bill was paid').toBeLessThanOrEqual(BigInt(intent.amount));
    if (received > 0n && writeIds.length > 1) count('a repeated payment arrived once');
  }

  for (const [id, write] of calledFailed) {
    const others = [...signed].flatMap(([otherId, other]) => (otherId === id ? [] : other));
    expect(await ledger.tookEffect(write, others), 'that a failed write took effect').toBe(false);
    count('a write was called failed');
  }
}
