import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { type NovaNode, startNovaNode } from '../../tools/sandbox/nova/index.ts';
import { type NovaOracle, novaOracle, plainOutput, sdk2 } from '../oracles/iota-sdk-2.ts';

const { Utils } = sdk2;
export const COIN = 100_000_000n;
export const NOTE = { type: 0, tag: '0x01', data: '0x0203' };
export const STRANGE_HASH = `0x${'11'.repeat(32)}`;

let directory: string;
export let node: NovaNode;
export let alice: NovaOracle;
export let bob: NovaOracle;

const start = () => startNovaNode({ stateFile: join(directory, 'nova.jsonl') });
const connect = () =>
  novaOracle(node.network.urls[0], node.network.issuerId, Utils.generateMnemonic());

/** Gives each test a `node` of its own, on which `alice` has one coin and `bob` none. */
export function useFreshNode() {
  beforeEach(async () => {
    directory = mkdtempSync(join(tmpdir(), 'nova-'));
    node = await start();
    alice = await connect();
    bob = await connect();
    node.fund(alice.address, COIN);
  });

  afterEach(async () => {
    vi.useRealTimers();
    await Promise.all([alice.close(), bob.close(), node.close()]);
    rmSync(directory, { recursive: true });
  });
}

export async function call(path: string, body?: unknown) {
  const init =
    body === undefined
      ? {}
      : {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(body),
        };
  const response = await fetch(`${node.network.urls[0]}${path}`, init);
  return { status: response.status, body: await response.json() };
}

export const core = (path: string, body?: unknown) => call(`/api/core/v3${path}`, body);
export const blockState = async (id: string) =>
  (await alice.client.getBlockMetadata(id)).blockState;
export const outcome = (signed) => alice.client.getTransactionMetadata(Utils.transactionId(signed));

export async function pay(to = bob.address, amount = COIN, changes = {}) {
  return alice.spend(await alice.coins(), [plainOutput(to, amount)], changes);
}

/** Alice gets a new connection, and with it a new address. */
export async function restart() {
  await Promise.all([alice.close(), node.close()]);
  node = await start();
  alice = await connect();
}
