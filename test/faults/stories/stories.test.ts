import { expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE } from '../../../src/base/time.ts';
import { startEthereum } from './ethereum.ts';
import { startRebased } from './rebased.ts';
import { tellStory } from './story.ts';

// Blocks come and indexers move only when the story says so, and a pause would gain nothing.
vi.mock('../../../src/base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

// Each step is a new worker, and would spend a third of its time on keys and records that it knows.
vi.mock('../../../src/vault/aes-gcm.ts', async (original) => {
  const aes = await original();
  const opened = new WeakMap();
  async function unseal(key, name, sealed) {
    if (!opened.has(sealed)) opened.set(sealed, await aes.unseal(key, name, sealed));
    return opened.get(sealed);
  }
  return { ...aes, unseal };
});
vi.mock('../../../src/keys/derivation.ts', async (original) => {
  const derivation = await original();
  const derived = new Map();
  function deriveKey(seed, path, curve) {
    const name = `${seed} ${path} ${curve}`;
    if (!derived.has(name)) derived.set(name, derivation.deriveKey(seed, path, curve));
    return derived.get(name);
  }
  return { ...derivation, deriveKey };
});
vi.mock('../../../src/crypto/ethereum-address.ts', async (original) => {
  const addresses = await original();
  const known = new Map();
  function ethereumAddressOf(jwk) {
    const name = `${jwk.x} ${jwk.y}`;
    if (!known.has(name)) known.set(name, addresses.ethereumAddressOf(jwk));
    return known.get(name);
  }
  return { ...addresses, ethereumAddressOf };
});

const FIRST = Number(process.env.FAULT_SEED ?? 0);
/** For each ledger. */
const RUNS = Number(process.env.FAULT_RUNS ?? 50);
/** anvil counts the states that it has reverted among those that it keeps, and then cannot reorg. */
const RUNS_PER_NODE = 20;

const seen = {};
const count = (event) => (seen[event] = (seen[event] ?? 0) + 1);

test.for([
  ['Ethereum', startEthereum],
  ['Rebased', startRebased],
])(
  'on %s no key is published twice, nothing is paid twice, and nothing that took effect is called failed',
  { timeout: RUNS * MINUTE },
  async ([ledger, start]) => {
    const faults = [];
    let network;
    onTestFinished(() => network?.close());

    for (let run = 0; run < RUNS; run++) {
      if (run % RUNS_PER_NODE === 0) {
        await network?.close();
        network = await start();
      }
      await tellStory(network, `${ledger} ${FIRST + run}`, count).catch((error) => {
        faults.push(error.message);
        console.error(error);
      });
      count(`stories on ${ledger}`);
    }
    expect(faults).toEqual([]);
  },
);

test('those stories came near each of the three', () => {
  console.info(seen);
  expect(Object.keys(seen)).toEqual(
    expect.arrayContaining([
      'several keys were published',
      'a repeated payment arrived once',
      'a repeat was refused or warned of',
      'a write was called failed',
      'a worker died',
    ]),
  );
});
