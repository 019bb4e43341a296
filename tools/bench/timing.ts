const WARM_UP_ROUNDS = 2;
const ROUNDS = 9;

/** Median milliseconds of each task. They take turns, so that a busy spell slows them all. */
export async function medians<Name extends string>(
  tasks: Record<Name, () => Promise<unknown>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(tasks) as Name[];
  const samples = new Map(names.map((name): [Name, number[]] => [name, []]));

  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const start = performance.now();
      await tasks[name]();
      if (round >= 0) samples.get(name)?.push(performance.now() - start);
    }
  }
  const middles = [...samples].map(([name, times]) => [name, median(times)]);
  return Object.fromEntries(middles) as Record<Name, number>;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}
