import { beforeEach, describe, expect, test } from 'vitest';
import { sdk1 } from '../../../test/oracles/iota-identity-1.5.ts';
import {
  alice,
  basic,
  bob,
  booked,
  call,
  COIN,
  coin,
  core,
  FAR_FUTURE,
  listed,
  metadata,
  NEW_ALIAS,
  node,
  post,
  read,
  restart,
  STRANGE_HASH,
  submit,
  transaction,
  useFreshNode,
} from '../../../test/support/stardust-sandbox.ts';
import { ZERO_HASH } from '../utxo/primitives.ts';

const { Utils } = sdk1;

useFreshNode();

describe('held back', () => {
  beforeEach(() => {
    node.autoConfirm = false;
  });

  test('rivals lose for reasons 2 and 1, and an unknown input for 3', async () => {
    const input = await coin();
    const unknown = { ...input, outputMetadata: { transactionId: STRANGE_HASH, outputIndex: 0 } };
    const winning = transaction([input], [basic(bob)]);
    const rival = await post(transaction([input], [basic(alice)]));
    const winner = await post(winning);
    const again = await post(winning);
    const baseless = await post(transaction([unknown], [basic(bob)]));

    node.milestone([winner, rival]);
    expect(node.pending()).toEqual([again, baseless]);
    node.milestone();

    const outcomes = await Promise.all([winner, rival, again, baseless].map(metadata));
    expect(outcomes.map(({ conflictReason }) => conflictReason)).toEqual([undefined, 2, 1, 3]);
    const included = await core(
      `/transactions/${Utils.transactionId(winning)}/included-block/metadata`,
    );
    expect(included.body.blockId).toBe(winner);
    expect((await read(`${input.outputMetadata.transactionId}0000`)).outputMetadata.isSpent).toBe(
      true,
    );
  });

  test('marked blocks wait, and a promoted one is referenced through its child', async () => {
    const [lazy, stale, loose] = [await post(), await post(), await post()];
    node.mark(lazy, 'shouldPromote');
    node.mark(stale, 'shouldReattach');
    node.mark(loose, 'notSolid');
    expect(await metadata(lazy)).toMatchObject({ shouldPromote: true, shouldReattach: false });
    expect(await metadata(loose)).toMatchObject({ isSolid: false });

    node.milestone([await post(undefined, [lazy])]);
    expect(node.pending()).toEqual([stale, loose]);
    node.milestone();
    expect(node.pending()).toEqual([stale, loose]);
  });
});

test('a pruned block is gone, and its output stays', async () => {
  const { outputMetadata } = await booked(NEW_ALIAS);
  node.prune(outputMetadata.blockId);

  expect((await core(`/blocks/${outputMetadata.blockId}`)).status).toBe(404);
  expect((await core(`/transactions/${outputMetadata.transactionId}/included-block`)).status).toBe(
    404,
  );
  expect((await listed(`alias?governor=${bob.bech32}`)).items).toEqual([
    `${outputMetadata.transactionId}0000`,
  ]);
  expect((await listed(`alias?stateController=${bob.bech32}`)).items).toEqual([]);
});

test('the indexer filters, and pages with a cursor', async () => {
  await booked(basic(alice, COIN, { type: 2, unixTime: FAR_FUTURE }));
  for (let count = 0; count < 3; count += 1) await coin();
  node.faults.pageSize(2);

  const query = `basic?address=${alice.bech32}&hasTimelock=false`;
  const first = await listed(query);
  const second = await listed(`${query}&cursor=${first.cursor}`);
  expect(new Set([...first.items, ...second.items]).size).toBe(3);
  expect([first.items.length, second.cursor]).toEqual([2, undefined]);
});

test('the faucet gives 100 TST, on its own network only', async () => {
  expect((await call('/api/enqueue', { address: bob.bech32 })).status).toBe(202);
  const [outputId] = (await listed(`basic?address=${bob.bech32}`)).items;
  expect((await read(outputId)).output).toEqual(basic(bob, 100_000_000));

  const foreign = Utils.hexToBech32(bob.address.pubKeyHash, 'smr');
  expect((await call('/api/enqueue', { address: foreign })).status).toBe(400);
});

test('other kinds of output and malformed ids are refused', async () => {
  const payload = transaction([await coin()], [basic(bob)]);
  payload.essence.outputs[0].type = 6;
  expect((await submit(payload)).status).toBe(400);
  expect((await core('/blocks/0x12')).status).toBe(400);
});

test('without remote work, a block needs its own', async () => {
  node.remotePow = false;
  expect((await core('/info')).body.features).toEqual([]);
  expect((await submit()).status).toBe(503);
  const idle = await core('/blocks', { protocolVersion: 2, parents: [ZERO_HASH], nonce: '1' });
  expect(idle.body.error.message).toContain('insufficient PoW');
});

test('a restart keeps outputs, milestones and pending blocks', async () => {
  const before = await booked(NEW_ALIAS);
  const milestone = await core('/milestones/by-index/2');
  node.autoConfirm = false;
  const waiting = await post();

  await restart();
  expect(await read(`${before.outputMetadata.transactionId}0000`)).toEqual(before);
  expect(await core('/milestones/by-index/2')).toEqual({ ...milestone, status: 200 });
  expect(node.pending()).toEqual([waiting]);
});
