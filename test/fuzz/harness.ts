import fc from 'fast-check';
import { expect } from 'vitest';
import { TesseraError } from '../../src/base/errors.ts';

/** For a longer search: `FUZZ_SEED=2 FUZZ_RUNS=2000 npx vitest run test/fuzz`. */
export const SETTINGS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
};
export const TIMEOUT = Math.max(60_000, SETTINGS.numRuns * 600);

// Processor time, which a busy machine does not stretch as it does the clock.
const MAX_CPU_SECONDS = 4;
const MAX_GROWTH_MB = 400;

export interface Target {
  name: string;
  read(input): unknown;
  /** Each must be accepted, or its mutations would all stop at the first check. */
  valid: unknown[];
  /** Gives the inputs to try, from one valid input. */
  mutate(valid): fc.Arbitrary<unknown>;
  /** For a reader that reports a refusal in its result. */
  accepts?(result): boolean;
}

/** The value or the TesseraError. Throws for any other exception, and for too much work. */
export async function outcomeOf(read: () => unknown) {
  const before = process.resourceUsage();
  let outcome;
  try {
    outcome = await read();
  } catch (error) {
    if (!(error instanceof TesseraError)) throw error;
    outcome = error;
  }
  const after = process.resourceUsage();
  expect((after.userCPUTime - before.userCPUTime) / 1e6, 'seconds').toBeLessThan(MAX_CPU_SECONDS);
  expect((after.maxRSS - before.maxRSS) / 1024, 'more peak memory').toBeLessThan(MAX_GROWTH_MB);
  return outcome;
}

/** Left in place, it would fail every later input and hide the one that caused it. */
export function removePollution() {
  const names = Object.keys(Object.prototype);
  for (const name of names) Reflect.deleteProperty(Object.prototype, name);
  return names;
}

export async function fuzz({ read, valid, mutate, accepts = (it) => it !== undefined }: Target) {
  for (const input of valid) {
    const result = await read(input);
    expect(result).toSatisfy(accepts, 'a valid input is accepted');
  }
  const property = fc.asyncProperty(fc.oneof(...valid.map(mutate)), async (input) => {
    await outcomeOf(() => read(input));
    expect(removePollution(), 'added to Object.prototype').toEqual([]);
  });
  await fc.assert(property, { ...SETTINGS, includeErrorInReport: true });
}
