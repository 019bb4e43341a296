import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE } from '../../../src/base/time.ts';
import { startEthereum } from './ethereum.ts';
import { startRebased } from './rebased.ts';
import { tellStory } from './story.ts';

// Blocks come and indexers move only when the story says so, and a pause would gain nothing.
vi.mock('../../../src/base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const FIRST = Number(process.env.FAULT_SEED ?? 0);
const RUNS = Number(process.env.FAULT_RUNS ?? 40);
/** A fresh node after this many, since anvil keeps some of what it has reverted. */
const RUNS_PER_NODE = 100;

describe.each([
  ['Ethereum', startEthereum],
  ['Rebased', startRebased],
])('on %s', (ledger, start) => {
  test(
    'no key is published twice, nothing is paid twice, and nothing that took effect is called failed',
    { timeout: RUNS * MINUTE },
    async () => {
      const seen = {};
      const count = (event) => (seen[event] = (seen[event] ?? 0) + 1);
      const faults = [];
      let network;
      onTestFinished(() => network?.close());

      for (let run = 0; run < RUNS; run++) {
        if (run % RUNS_PER_NODE === 0) {
          await network?.close();
          network = await start();
        }
        await tellStory(network, `${ledger} ${FIRST + run}`, count).catch((error) => {
          faults.push(error);
          console.error(error);
        });
      }
      console.info(`${RUNS} stories on ${ledger}, ${faults.length} with a fault:`, seen);
      expect(faults.map(({ message }) => message)).toEqual([]);

      // Or the stories would hold the invariants by never coming near them.
      if (RUNS < 40) return;
      expect(Object.keys(seen).sort()).toEqual([
        'a repeat was refused or warned of',
        'a repeated payment arrived once',
        'a worker died',
        'a write was called failed',
        'several keys were published',
      ]);
    },
  );
});
