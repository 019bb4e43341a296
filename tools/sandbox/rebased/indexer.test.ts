import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startFromArguments } from '../../cli/sandbox.ts';
import { startRebasedNode } from './index.ts';
import { Account, IOTA, outcome, pay } from './test/account.ts';

const LAG_MS = 500;

async function start() {
  const time = { now: Date.UTC(2030, 0, 1) };
  const node = await startRebasedNode({ now: () => time.now, indexer: { lagMs: LAG_MS } });
  onTestFinished(() => node.close());
  const [alice, bob] = [new Account(node), new Account(node, [])];
  const { client } = alice;
  const listed = (cursor?: string) =>
    client.queryTransactionBlocks({ filter: { ToAddress: bob.address }, cursor });
  const shown = async () => ({
    balance: await bob.balance(),
    listed: (await listed()).data.length,
  });
  return { node, time, alice, bob, client, listed, shown };
}

test('what was executed elsewhere shows after the lag', async () => {
  const { node, time, bob, shown } = await start();
  await fetch(`${node.network.faucet}/gas`, {
    method: 'POST',
    body: JSON.stringify({ FixedAmountRequest: { recipient: bob.address } }),
  });
  time.now += LAG_MS - 1;
  expect(await shown()).toEqual({ balance: 0n, listed: 0 });
  time.now += 1;
  expect(await shown()).toEqual({ balance: 10n * IOTA, listed: 1 });
});

test('what it executes itself can be read by id at once, while queries trail', async () => {
  const { alice, bob, client, shown } = await start();
  const { digest } = await alice.run(pay(bob.address, 5n));
  expect(await shown()).toEqual({ balance: 5n, listed: 0 });
  expect((await client.getTransactionBlock({ digest })).digest).toBe(digest);
});

test.each([
  ['objects', { balance: 5n, listed: 0 }],
  ['transactions', { balance: 0n, listed: 1 }],
])('a hold outlasts WaitForLocalExecution, and %s can catch up alone', async (table, partly) => {
  const { node, time, alice, bob, client, shown } = await start();
  const bytes = await alice.build(pay(bob.address, 5n));
  const clock = async () =>
    (await client.getObject({ id: '0x6', options: { showContent: true } })).data.content.fields;
  node.indexer.hold();
  const [heldAt, checkpoint] = [await clock(), await client.getLatestCheckpointSequenceNumber()];

  const params = [{ showEffects: true }, 'WaitForLocalExecution'];
  const reply = await client.call('iota_executeTransactionBlock', [
    Buffer.from(bytes).toString('base64'),
    [await alice.sign(bytes)],
    ...params,
  ]);
  time.now += 100 * LAG_MS;
  expect(outcome(reply)).toBe('success');
  expect([await shown(), await clock()]).toEqual([{ balance: 0n, listed: 0 }, heldAt]);
  await expect(client.getTransactionBlock({ digest: reply.digest })).rejects.toMatchObject({
    code: -32603,
    message: `Invalid argument with error: \`Transaction ${reply.digest} not found\``,
  });

  node.indexer.catchUp(table);
  expect(await shown()).toEqual(partly);
  expect(await client.getLatestCheckpointSequenceNumber()).toBe(checkpoint);
  node.indexer.catchUp();
  expect(await shown()).toEqual({ balance: 5n, listed: 1 });
});

test('the validators do not lag, and their refusals come under -32603', async () => {
  const { node, alice, bob } = await start();
  node.indexer.hold();
  await alice.run(pay(bob.address, 1n));
  const onStaleCoin = await alice.build(pay(bob.address, 2n));

  await expect(alice.execute(onStaleCoin)).rejects.toMatchObject({
    code: -32603,
    message: expect.stringMatching(/issues with transaction inputs.*not available for consum/s),
  });
  await expect(alice.execute(onStaleCoin, [await bob.sign(onStaleCoin)])).rejects.toMatchObject({
    code: -32603,
    message: expect.stringContaining('Invalid user signature'),
  });
});

test('a pruned cursor is named by its number', async () => {
  const { node, bob, listed } = await start();
  node.fund(bob.address);
  const { nextCursor } = await listed();
  node.prune();
  node.fund(bob.address);

  await expect(listed(nextCursor)).rejects.toMatchObject({
    code: -32603,
    message: 'transaction 3 has been pruned (min available: 4)',
  });
  expect((await listed()).data).toHaveLength(1);
});

test('the command starts it with --indexer-lag', async () => {
  const home = mkdtempSync(join(tmpdir(), 'tessera-sandbox-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const startWith = (lag) =>
    startFromArguments(['--port', '0', '--home', home, '--indexer-lag', lag]);
  await expect(startWith('soon')).rejects.toThrow('whole number of milliseconds');

  const { sandbox } = await startWith('600000');
  try {
    const [alice, bob] = [new Account(sandbox.rebased), new Account(sandbox.rebased, [])];
    await alice.run(pay(bob.address, 1n));
    const query = { filter: { ToAddress: bob.address } };
    expect((await bob.client.queryTransactionBlocks(query)).data).toEqual([]);
  } finally {
    await sandbox.close();
  }
});
