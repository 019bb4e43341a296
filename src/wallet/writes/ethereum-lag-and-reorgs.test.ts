import { afterAll, describe, expect, test, vi } from 'vitest';
import { ethereumPayment } from '../../../test/support/ethereum-payment.ts';
import { coded, fragments, service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { networkIdOf } from '../../methods/networks.ts';

// The wallet waits a moment for a block, and here only the test makes one.
vi.mock('../../base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const node = await startEthrNode();
afterAll(() => node.close());
const methodId = networkIdOf(node.network);
const scene = () => ethereumPayment(node);

const lagsIn = (pattern) => (method) => pattern.test(method);

describe('a node that lags', () => {
  test.each([
    ['receipts', /Receipt/],
    ['receipts and blocks', /Receipt|Block/],
    ['everything', /./],
  ])('in %s leaves a payment that arrived undecided', async (_, pattern) => {
    const { chain, pay, paid, followed } = await scene();
    const write = await pay();
    chain.lag(lagsIn(pattern));
    await chain.mine(3);
    expect(await paid()).toBe(5);
    expect((await followed(write)).outcome).toBeUndefined();

    chain.lag(() => false);
    expect((await followed(write)).outcome.status).toBe('confirmed');
  });

  test('is not taken at its word that a nonce is free', async () => {
    const { chain, wallet, payment, pay, followed } = await scene();
    const write = await pay();
    chain.lag(() => false);
    await chain.mine();
    await followed(write);
    chain.isStale = () => true;
    expect((await wallet.writes.quote(payment)).problem).toEqual(coded('unreachable', 'behind'));
  });
});

describe('a transaction that another has displaced', () => {
  test('fails once that one is final, and holds nothing up meanwhile', async () => {
    const { chain, wallet, payment, pay, followed, spendNonce } = await scene();
    const write = await pay();
    await spendNonce();
    await chain.mine(9);
    expect(await followed(write)).toMatchObject({
      outcome: undefined,
      note: expect.stringContaining('not final yet'),
    });
    await expect(pay()).rejects.toMatchObject(coded('busy', 'a second time'));
    await wallet.writes.quoteAndConfirm({ ...payment, to: `0x${'12'.repeat(20)}` });

    await chain.finalize();
    expect((await followed(write)).outcome.failure).toEqual(coded('conflict', 'Nothing took'));
  });

  test('can still take effect through a reorg', async () => {
    const { chain, pay, paid, followed, spendNonce } = await scene();
    const write = await pay();
    await spendNonce();
    await followed(write);
    await chain.reorganise();
    await followed(write);
    await chain.mine();
    expect([(await followed(write)).outcome.status, await paid()]).toEqual(['confirmed', 5]);
  });

  test('stays undecided when no node can show by what', async () => {
    const { chain, pay, followed, spendNonce } = await scene();
    const write = await pay();
    await spendNonce();
    await chain.mine(9);
    await chain.finalize();
    chain.statesKept = 4;
    expect(await followed(write)).toMatchObject({
      outcome: undefined,
      note: expect.stringContaining('may have taken effect'),
    });
  });
});

describe('a reorg', () => {
  async function changed() {
    const subject = await scene();
    const { wallet, chain, followed } = subject;
    const identityId = await wallet.identities.create({ name: 'Ether', methodId });
    await wallet.drafts.enqueue(identityId, [service('a')]);
    const write = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    chain.lag(() => false);
    await chain.mine();
    expect((await followed(write)).outcome.status).toBe('confirmed');
    async function services() {
      await wallet.identities.refresh(identityId);
      return fragments((await wallet.views.detail(identityId)).published.service);
    }
    return { ...subject, identityId, write, services };
  }

  test('that drops a change is followed, and the change is sent again', async () => {
    const { chain, wallet, identityId, write, services, followed, activity, notices } =
      await changed();
    await wallet.drafts.enqueue(identityId, [service('later')]);
    await chain.reorganise();
    expect((await followed(write)).outcome).toBeUndefined();
    expect([await services(), await activity()]).toEqual([[], []]);
    expect(await notices()).toEqual([expect.stringContaining('was undone')]);

    await chain.mine();
    expect((await followed(write)).outcome.status).toBe('confirmed');
    expect([await services(), await notices()]).toEqual([['service-1'], []]);
    expect(await activity()).toHaveLength(1);
    expect((await wallet.views.detail(identityId)).steps).toHaveLength(1);
  });

  test('that drops the change of a removed identity holds nothing up', async () => {
    const { chain, wallet, identityId, write, pay, followed } = await changed();
    await wallet.removeIdentity(identityId);
    await chain.reorganise();
    await followed(write);
    await chain.mine();
    expect((await followed(write)).outcome.status).toBe('confirmed');
    await pay();
  });

  test('that drops two writes lets the first be sped up', async () => {
    const { chain, write, pay, replace, paid, followed } = await changed();
    const second = await pay();
    await chain.mine();
    await followed(second);
    await chain.reorganise();
    await followed(write);

    await replace(write, 'speed-up');
    await chain.mine();
    expect([(await followed(second)).outcome.status, await paid()]).toEqual(['confirmed', 5]);
  });

  test.each([
    ['everything', /./],
    ['calls alone', /eth_call/],
  ])('is not seen in a node that lags in %s', async (_, pattern) => {
    const { chain, write, services, followed } = await changed();
    chain.isStale = lagsIn(pattern);
    expect((await followed(write)).outcome.status).toBe('confirmed');
    expect(await services()).toEqual(['service-1']);
  });
});

test('a later transaction that outlives a reorg counts, though the first is displaced', async () => {
  const { chain, wallet, followed, spendNonce } = await scene();
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  const updates = ['a', 'b'].map(service);
  const write = await wallet.writes.quoteAndConfirm({ kind: 'update', identityId, updates });
  await chain.mine();
  await followed(write);
  await chain.reorganise();
  await spendNonce();
  await chain.revive([...chain.seen.values()][1]);
  await chain.finalize();
  expect((await followed(write)).outcome).toMatchObject({
    isPartial: true,
    failure: coded('conflict', '1 of 2'),
  });
});

test('a lost write does not rule out a later transaction that a node may still hold', async () => {
  const { chain, wallet, followed, spendNonce } = await scene();
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  const updates = ['a', 'b'].map(service);
  const write = await wallet.writes.quoteAndConfirm({ kind: 'update', identityId, updates });
  await spendNonce();
  await chain.finalize();
  expect((await followed(write)).outcome.failure).toEqual(
    coded('conflict', '0 of 2 transactions took effect so far'),
  );
});
