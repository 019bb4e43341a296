import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { startRebasedNode, type RebasedNode } from './index.ts';
import { Account, IOTA, pay } from './test/account.ts';

const EXECUTE = 'iota_executeTransactionBlock';
const CHAIN_ID = 'iota_getChainIdentifier';

let node: RebasedNode;
let alice: Account;

beforeAll(async () => {
  node = await startRebasedNode();
  alice = new Account(node);
});
afterEach(() => node.faults.clear());
afterAll(() => node.close());

const post = (url = node.network.urls[0]) =>
  fetch(url, { method: 'POST', body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: CHAIN_ID }) });

test.each([
  ['dropReply', IOTA],
  ['dropRequest', 0n],
] as const)(
  'after %s, sending the same bytes again pays exactly once',
  async (fault, paidMeanwhile) => {
    const bob = new Account(node, []);
    const bytes = await alice.build(pay(bob.address, IOTA));
    node.faults[fault](EXECUTE);

    await expect(alice.execute(bytes)).rejects.toThrow('fetch failed');
    expect(await bob.balance()).toBe(paidMeanwhile);
    await alice.execute(bytes);
    expect(await bob.balance()).toBe(IOTA);
  },
);

test('statuses come in the order planned, as often as planned', async () => {
  node.faults.status(CHAIN_ID, 429);
  node.faults.status('*', 503, 2);
  const responses = [await post(), await post(), await post(), await post()];
  expect(responses.map(({ status }) => status)).toEqual([429, 503, 503, 200]);
  expect(responses[0]!.headers.get('retry-after')).toBe('1');
});

test('an endless fault spares other methods and ends when cleared', async () => {
  node.faults.status(CHAIN_ID, 500, Infinity);
  expect([(await post()).status, (await post()).status]).toEqual([500, 500]);
  expect(await alice.client.getReferenceGasPrice()).toBe(1000n);
  node.faults.clear();
  expect((await post()).status).toBe(200);
});

test('a delay holds the answer back', async () => {
  node.faults.delay(CHAIN_ID, 100);
  const start = performance.now();
  expect(await alice.client.getChainIdentifier()).toBe(node.network.chainId);
  expect(performance.now() - start).toBeGreaterThan(90);
});

test('closing does not wait for a delayed request', async () => {
  const other = await startRebasedNode();
  other.faults.delay('*', 600_000);
  const failure = post(other.network.urls[0]).catch(() => 'hung up');
  await vi.waitFor(() => expect(other.requests).toHaveLength(1), { timeout: 10_000 });
  await other.close();
  expect(await failure).toBe('hung up');
});

test('the log keeps the latest calls, those that met a fault too', async () => {
  node.requests.splice(0, Infinity, ...Array(1000).fill({ method: 'old', params: [] }));
  node.faults.status('*', 503);
  await expect(alice.balance()).rejects.toThrow('503');
  expect(node.requests).toHaveLength(1000);
  expect(node.requests.at(-1)).toEqual({
    method: 'iotax_getBalance',
    params: [alice.address, null],
  });
});
