import { beforeEach, describe, expect, test } from 'vitest';
import { plainOutput, sdk2 } from '../../../test/oracles/iota-sdk-2.ts';
import {
  alice,
  blockState,
  bob,
  call,
  COIN,
  core,
  node,
  NOTE,
  outcome,
  pay,
  restart,
  STRANGE_HASH,
  useFreshNode,
} from '../../../test/support/nova-sandbox.ts';

const { Utils, TransactionFailureReason: Reason } = sdk2;

useFreshNode();

describe('a block is refused', () => {
  const secondsFromNow = (seconds: number) => `${BigInt(Date.now() + seconds * 1000) * 1_000_000n}`;
  const withHeader = (header) => (block) => ({
    ...block,
    header: { ...block.header, ...header(block.header) },
  });
  const withBody = (body) => (block) => ({ ...block, body: { ...block.body, ...body } });
  const forged = (id: string) => STRANGE_HASH + id.slice(STRANGE_HASH.length);

  test.each([
    ['wrong network ID', withHeader(() => ({ networkId: '1' }))],
    ['issuer account is unknown', withHeader(() => ({ issuerId: STRANGE_HASH }))],
    ['in the future', withHeader(() => ({ issuingTime: secondsFromNow(30) }))],
    ['slots since the commitment', withHeader(() => ({ issuingTime: secondsFromNow(-30) }))],
    [
      'commitment is unknown',
      withHeader(({ slotCommitmentId }) => ({ slotCommitmentId: forged(slotCommitmentId) })),
    ],
    ['needs a strong parent', withBody({ strongParents: [] })],
    ['is unknown', withBody({ strongParents: [`${STRANGE_HASH}00000000`] })],
    ['signature is invalid', withBody({ maxBurnedMana: '999999' })],
    ['unable to decode', withBody({ payload: { type: 9 } })],
  ])('with "%s"', async (message, spoil) => {
    const { body: block } = await core(`/blocks/${await alice.post(NOTE)}`);
    expect(await core('/blocks', spoil(block))).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringContaining(message) } },
    });
  });

  test('if it burns less than the SDK would', async () => {
    const signed = await pay();
    const maxBurnedMana = `${BigInt((await alice.block(signed)).body.maxBurnedMana) - 1n}`;
    const block = await alice.block(signed, { body: { maxBurnedMana } });
    await expect(alice.client.postBlock(block)).rejects.toThrow(/below the cost/);
  });

  test('if an output lacks its deposit', async () => {
    const deposit = BigInt(
      await alice.client.computeMinimumOutputAmount(plainOutput(bob.address, COIN)),
    );
    const { body: block } = await core(`/blocks/${await alice.post(await pay())}`);
    block.body.payload.transaction.outputs[0].amount = `${deposit - 1n}`;
    expect((await core('/blocks', block)).body.error.message).toContain(`deposit of ${deposit}`);
  });

  test('if its issuer is in debt', async () => {
    node.setCredit(0n);
    await alice.post(NOTE);
    await expect(alice.post()).rejects.toThrow(/credit is negative/);
  });
});

describe('held back', () => {
  beforeEach(() => {
    node.autoConfirm = false;
  });

  test('a block and its transaction advance together', async () => {
    const signed = await pay();
    const blockId = await alice.post(signed);
    const seen = [];
    for (let step = 0; step < 4; step += 1) {
      const included = await core(
        `/transactions/${Utils.transactionId(signed)}/included-block/metadata`,
      );
      seen.push([
        await blockState(blockId),
        (await outcome(signed)).transactionState,
        included.status,
      ]);
      node.advance();
    }
    expect(seen).toEqual([
      ['pending', 'pending', 404],
      ['accepted', 'accepted', 404],
      ['confirmed', 'committed', 200],
      ['finalized', 'finalized', 200],
    ]);
    expect(node.pending()).toEqual([]);
  });

  test('the first rival accepted wins, and a latecomer finds its input spent', async () => {
    const loser = await pay(alice.address);
    const winner = await pay();
    const latecomer = await pay(bob.address, COIN, { payload: NOTE });
    await alice.post(loser);
    node.advance([await alice.post(winner)]);
    await alice.post(latecomer);

    expect((await outcome(winner)).transactionState).toBe('accepted');
    expect((await outcome(loser)).transactionFailureReason).toBe(Reason.ConflictRejected);
    expect((await outcome(latecomer)).transactionFailureReason).toBe(Reason.InputAlreadySpent);
  });

  test('a transaction waits for the one that it spends from', async () => {
    const first = await pay(alice.address);
    const outputId = Utils.computeOutputId(Utils.transactionId(first), 0);
    const second = await alice.spend(
      [{ outputMetadata: { outputId } }],
      [plainOutput(bob.address, COIN)],
    );
    await alice.post(first);
    node.advance([await alice.post(second)]);
    expect((await outcome(second)).transactionState).toBe('pending');

    node.advance();
    expect((await outcome(second)).transactionState).toBe('accepted');
  });

  test('an orphaned transaction may be attached again, and counts once', async () => {
    const signed = await pay();
    const orphan = await alice.post(signed);
    node.drop(orphan, 'orphaned');
    expect(await blockState(orphan)).toBe('orphaned');
    expect((await outcome(signed)).transactionFailureReason).toBe(Reason.Orphaned);

    await alice.post(signed);
    await alice.post(signed);
    node.advance();
    expect((await outcome(signed)).transactionState).toBe('accepted');
    expect(await bob.coins()).toHaveLength(1);
  });

  test.each([
    ['mid-2023', { txState: 'failed', txFailureReason: 5 }],
    ['october-2023', { transactionState: 'failed', transactionFailureReason: 5 }],
    [
      'december-2023',
      { transactionMetadata: { transactionState: 'failed', transactionFailureReason: 5 } },
    ],
  ] as const)('the %s form has its own shape and codes', async (form, members) => {
    node.form = form;
    const signed = await pay(bob.address, COIN - 1n);
    const blockId = await alice.post(signed);
    node.reject(blockId, 12);

    const path = `/transactions/${Utils.transactionId(signed)}`;
    expect((await core(`${path}/metadata`)).status).toBe(404);
    expect((await core(`${path}/included-block/metadata`)).body).toMatchObject({
      blockId,
      blockState: 'failed',
      blockFailureReason: 12,
      ...members,
    });
  });
});

test('the SDK reads a list that comes in pages', async () => {
  for (let count = 0; count < 4; count += 1) node.fund(alice.address, COIN);
  node.faults.pageSize(2);

  expect(await alice.coins()).toHaveLength(5);
  expect(node.requests.filter(({ route }) => route === 'basicOutputs')).toHaveLength(3);
});

test('a restart keeps outputs and blocks under way', async () => {
  const signed = await pay();
  await alice.post(signed);
  node.autoConfirm = false;
  const waiting = await alice.post(NOTE);
  const listing = `/api/indexer/v2/outputs/basic?address=${bob.address}`;
  const { items } = (await call(listing)).body;

  await restart();
  expect(node.pending()).toEqual([waiting]);
  expect((await call(listing)).body.items).toEqual(items);
  expect((await outcome(signed)).transactionState).toBe('finalized');
});
