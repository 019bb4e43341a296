import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { startRebasedNode } from '../index.ts';
import { Account, outcome, pay } from '../test/account.ts';
import { Controller } from '../test/identity.ts';
import { readStateFile } from './state-file.ts';

let folder: string;
let stateFile: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tessera-node-'));
  stateFile = join(folder, 'sandbox', 'rebased.json');
});
afterEach(() => rmSync(folder, { recursive: true }));

async function start() {
  const node = await startRebasedNode({ stateFile });
  onTestFinished(() => node.close());
  return node;
}

test('a restarted node carries on where it stopped', async () => {
  const first = await start();
  const before = new Account(first);
  const { identity, key } = await Controller.alone(before);
  const payment = await before.build(pay(before.address, 1n));
  const receipt = await before.execute(payment);
  first.advanceEpoch(4);
  await first.close();

  const second = await start();
  const after = new Account(second, [], before.keypair);
  const { chainId, packages, migrationRegistry, gasStation } = first.network;
  expect(second.network).toMatchObject({ chainId, packages, migrationRegistry });
  expect(second.network.gasStation.token).toBe(gasStation.token);
  expect((await after.client.getLatestIotaSystemState()).epoch).toBe('4');
  expect(await after.execute(payment)).toEqual(receipt);
  expect(outcome(await new Controller(after, identity, key).update('DID 2'))).toBe('success');
  expect(readdirSync(dirname(stateFile))).toEqual(['rebased.json']);
});

test('a new state is a new chain', async () => {
  const { chainId } = (await start()).network;
  rmSync(stateFile);
  expect(chainId).toMatch(/^[0-9a-f]{8}$/);
  expect((await start()).network.chainId).not.toBe(chainId);
});

test.each([
  ['cut short', (text: string) => text.slice(0, -20), 'damaged', /is not JSON/],
  ['empty', () => '', 'damaged', /is not JSON/],
  ['about something else', () => '{"format":1}', 'damaged', /kind is missing/],
  ['missing a part', (text: string) => text.replace('"objects"', '"things"'), 'damaged', /objects/],
  ['newer', (text: string) => text.replace('"format":1', '"format":99'), 'newer', /format 99/],
])('a file that is %s is refused and left alone', async (_name, spoil, code, message) => {
  await (await start()).close();
  const spoiled = spoil(readFileSync(stateFile, 'utf8'));
  writeFileSync(stateFile, spoiled);

  await expect(start()).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(readFileSync(stateFile, 'utf8')).toBe(spoiled);
});

test('an older file goes through the migrations that it lacks, in order', async () => {
  await (await start()).close();
  writeFileSync(stateFile, readFileSync(stateFile, 'utf8').replace('"format":1', '"format":2'));
  const appendDigit = (digit: number) => (state) => ({ ...state, epoch: state.epoch * 10 + digit });
  expect(readStateFile(stateFile, [1, 2, 3].map(appendDigit))!.epoch).toBe(23);
});
