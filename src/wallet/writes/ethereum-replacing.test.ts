import { Transaction } from 'ethers';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ethereumPayment } from '../../../test/support/ethereum-payment.ts';
import { coded, newWallet, service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { MINUTE } from '../../base/time.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { Wallet } from '../wallet.ts';

// The wallet waits a moment for a block, and here only the test makes one.
vi.mock('../../base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const node = await startEthrNode();
afterAll(() => node.close());
const methodId = networkIdOf(node.network);
const scene = () => ethereumPayment(node);

describe('a refusal', () => {
  test.each([
    'transaction underpriced',
    'insufficient funds for gas',
    'exceeds the configured cap',
  ])('that may pass (%s) keeps the write', async (words) => {
    const { chain, pay, followed } = await scene();
    Object.assign(chain, { sending: 'refused', refusal: words });
    const write = await pay();
    expect(write.outcome).toBeUndefined();
    chain.sending = 'taken';
    await followed(write);
    await chain.mine();
    expect((await followed(write)).outcome.status).toBe('confirmed');
  });

  test('is final only when no node can have had the transaction', async () => {
    const { chain, pay, followed } = await scene();
    Object.assign(chain, { sending: 'refused', refusal: 'intrinsic gas too low' });
    expect((await pay()).outcome.failure).toEqual(coded('rejected', 'intrinsic gas'));

    chain.sending = 'reply lost';
    const write = await pay();
    chain.sending = 'refused';
    expect((await followed(write)).outcome).toBeUndefined();
  });

  test('by the second node is not final when the first may have taken the transaction', async () => {
    const { chain, wallet, pay, paid, followed } = await scene();
    const [url] = node.network.urls;
    const second = `${url}/second`;
    await wallet.networks.replace([{ ...node.network, urls: [url, second] }]);
    const withTwoNodes = new Wallet({
      ...wallet.options,
      fetch(asked, init) {
        chain.sending = asked === second ? 'refused' : 'reply lost';
        return chain.fetch(url, init);
      },
    });
    chain.refusal = 'intrinsic gas too low';

    const write = await pay(withTwoNodes);
    expect(write.outcome).toBeUndefined();
    await chain.mine();
    const { outcome } = await followed(write, withTwoNodes);
    expect([outcome.status, await paid()]).toEqual(['confirmed', 5]);
  });
});

describe('a stuck payment', () => {
  test('that the wallet has no record of is warned of', async () => {
    const { chain, wallet, payment, pay } = await scene();
    const { phrase } = wallet;
    const fromPhrase = await newWallet({ phrase, networks: [node.network], fetch: chain.fetch });
    const warningOf = async (by) => (await by.writes.quote(payment)).price.warning;
    expect(await warningOf(fromPhrase)).toBeUndefined();

    await wallet.outbox.stop((await pay()).id);
    expect(await warningOf(fromPhrase)).toContain('both take effect');
    expect(await warningOf(wallet)).toBeUndefined();
  });

  test.each([0, 1])(
    'stopped and repeated is paid once, when transaction %d wins',
    async (winner) => {
      const { chain, wallet, payment, pay, paid, followed, activity, notices } = await scene();
      await wallet.outbox.stop((await pay()).id);
      expect((await wallet.writes.quote(payment)).supersedes).toEqual([
        expect.stringContaining('The payment of 0.000000000000000005 ETH'),
      ]);
      const repeat = await pay();
      const raws = [...chain.seen.values()];
      const [first, second] = raws.map((raw) => Transaction.from(raw));
      expect(second.nonce).toBe(first.nonce);
      expect(second.maxFeePerGas * 10n).toBeGreaterThan(first.maxFeePerGas * 11n);
      expect(second.maxPriorityFeePerGas * 10n).toBeGreaterThan(first.maxPriorityFeePerGas * 11n);

      for (const raw of [raws[winner], ...raws]) await chain.revive(raw);
      expect(await followed(repeat)).toMatchObject({
        outcome: { status: 'confirmed' },
        transactionId: [first, second][winner].hash,
      });
      expect([await paid(), await notices(), await wallet.outbox.pending()]).toEqual([5, [], []]);
      expect(await activity()).toHaveLength(1);
    },
  );

  test('that arrives after it was stopped is reported, and a repeat is reviewed again', async () => {
    const { chain, wallet, payment, pay, paid, notices } = await scene();
    await wallet.outbox.stop((await pay()).id);
    const { fingerprint, price } = await wallet.writes.quote(payment);
    await chain.mine();

    const terms = { writeId: 'again', fingerprint, costLimit: price.cost.limit, sponsored: false };
    await expect(wallet.writes.confirm(payment, terms)).rejects.toMatchObject({ code: 'conflict' });
    expect(await notices()).toEqual([expect.stringContaining('has taken effect after all')]);
    expect((await wallet.writes.quote(payment)).alreadyPaid).toContain('The payment of');
    expect(await paid()).toBe(5);
  });

  test('can be sped up', async () => {
    const { chain, wallet, pay, replace, paid, followed, activity } = await scene();
    const faster = await replace(await pay(), 'speed-up');
    expect(await wallet.outbox.pending()).toMatchObject([{ id: faster.id, hold: undefined }]);
    await chain.mine();
    expect((await followed(faster)).transactionId).toBe([...chain.seen.keys()][1]);
    expect([await paid(), await activity()]).toEqual([5, [expect.stringMatching(/^Sent/)]]);
  });

  test('can be cancelled', async () => {
    const { chain, wallet, pay, replace, paid, followed, activity, notices } = await scene();
    const write = await pay();
    await replace(write, 'cancel');
    await chain.mine();
    await chain.finalize();
    // The wallet knows its own cancellation, so it needs no old state to find it.
    await chain.mine(5);
    chain.statesKept = 1;
    await chain.revive([...chain.seen.values()][0]);

    expect((await followed(write)).outcome.status).toBe('failed');
    expect([await paid(), await activity()]).toEqual([0, ['Cancelled a stuck write']]);
    expect([await notices(), await wallet.outbox.pending()]).toEqual([[], []]);
  });

  test('is listed again when its cancellation is stopped', async () => {
    const { wallet, pay, replace } = await scene();
    const write = await pay();
    const { id } = await replace(write, 'cancel');
    await wallet.outbox.stop(id);
    expect(await wallet.outbox.pending()).toMatchObject([{ id: write.id }, { id }]);
  });

  test('that beats its cancellation is reported as made', async () => {
    const { chain, wallet, pay, replace, followed, activity, notices } = await scene();
    const write = await pay();
    const cancellation = await replace(write, 'cancel');
    await chain.revive([...chain.seen.values()][0]);
    await chain.finalize();

    wallet.time.offset += MINUTE;
    expect((await followed(cancellation)).outcome.status).toBe('failed');
    expect(await activity()).toEqual([expect.stringMatching(/^Sent/)]);
    expect((await notices()).sort()).toEqual([
      expect.stringMatching(/^The cancellation .* did not go through/),
      expect.stringMatching(/^The payment .* has taken effect after all/),
    ]);
    await expect(replace(write, 'cancel')).rejects.toMatchObject(coded('conflict', 'too late'));
  });

  test('that was dismissed is still replaced by the next write', async () => {
    const { chain, wallet, pay, paid } = await scene();
    await wallet.outbox.dismiss((await pay()).id);
    expect(await wallet.outbox.pending()).toEqual([]);
    await pay();
    await chain.mine(2);
    expect(await paid()).toBe(5);
  });
});

test('a stopped hand-over that another account pays for is not replaced by an update', async () => {
  const { chain, wallet } = await scene();
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  await wallet.accounts.add('Payer');
  await node.fund((await wallet.funds.overview(methodId)).accounts[1].address);
  await chain.mine();
  const remove = (await wallet.views.detail(identityId)).control.controllers.map(({ id }) => id);
  const change = { add: [{ address: `0x${'12'.repeat(20)}`, weight: 1 }], remove, reweigh: [] };
  const intent = { kind: 'changeControl', identityId, change, paidBy: 1 };
  const { id } = await wallet.writes.quoteAndConfirm(intent);
  await wallet.outbox.stop(id);
  await chain.forgetPool();

  const update = { kind: 'update', identityId, updates: [service('a')] };
  const { supersedes } = await wallet.writes.quote(update);
  await wallet.writes.quoteAndConfirm(update);
  await chain.mine();
  await wallet.outbox.resume();
  const listed = await wallet.outbox.pending();
  await chain.revive([...chain.seen.values()][0]);
  await wallet.outbox.resume();
  expect((await wallet.outbox.status(id)).outcome.status).toBe('confirmed');
  expect([supersedes, listed]).toMatchObject([[], [{ id }]]);
});

test('a write of which a part took effect says so, and can be sped up from there', async () => {
  const { chain, wallet, replace, followed, spendNonce } = await scene();
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  const updates = ['a', 'b', 'c'].map(service);
  const write = await wallet.writes.quoteAndConfirm({ kind: 'update', identityId, updates });
  await chain.mine();
  const faster = await replace(write, 'speed-up');
  await chain.mine();
  await spendNonce(2);
  await chain.finalize();
  expect((await followed(faster)).outcome).toMatchObject({
    isPartial: true,
    failure: coded('conflict', '2 of 3'),
  });
});

test('a hand-over that was sped up and then stopped needs a new review', async () => {
  const { wallet, replace } = await scene();
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  const remove = (await wallet.views.detail(identityId)).control.controllers.map(({ id }) => id);
  const change = { add: [{ address: `0x${'12'.repeat(20)}`, weight: 1 }], remove, reweigh: [] };
  const write = await wallet.writes.quoteAndConfirm({ kind: 'changeControl', identityId, change });
  const { id } = await replace(write, 'speed-up');
  await wallet.outbox.stop(id);
  expect(await wallet.outbox.pending()).toMatchObject([{ id, canSendAgain: false }]);
});
