import { Transaction } from 'ethers';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { UnsteadyEthereum } from '../../../test/support/unsteady-ethereum.ts';
import { coded, fragments, newWallet, PASSWORD, service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { DAY, MINUTE } from '../../base/time.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { Wallet } from '../wallet.ts';

// The wallet waits a moment for a block, and here only the test makes one.
vi.mock('../../base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const node = await startEthrNode();
afterAll(() => node.close());
const methodId = networkIdOf(node.network);

async function scene() {
  await node.rpc('anvil_dropAllTransactions');
  const chain = await UnsteadyEthereum.start(node);
  const wallet = await newWallet({ networks: [node.network], fetch: chain.fetch });
  const [{ address }] = (await wallet.funds.overview(methodId)).accounts;
  await node.fund(address);
  await chain.mine();
  await chain.finalize();

  const to = `0x${crypto.randomUUID().replace(/\D/g, '').padEnd(40, '7')}`;
  const payment = { kind: 'send', methodId, account: 0, to, amount: '5' };
  return {
    chain,
    wallet,
    address,
    payment,
    pay: (by = wallet) => by.writes.quoteAndConfirm(payment),
    replace: ({ id }, how) =>
      wallet.writes.quoteAndConfirm({ kind: 'replace', methodId, writeId: id, how }),
    paid: async () => Number(await node.rpc('eth_getBalance', [to, 'latest'])),
    async followed({ id }, by = wallet) {
      await by.outbox.resume();
      return by.outbox.status(id);
    },
    activity: async () => (await wallet.activity.search()).map(({ title }) => title),
    notices: async (by = wallet) => (await by.notices.list()).map(({ text }) => text),
    /** As another program with the same key would. */
    async spendNonce(nonce = 0) {
      await chain.forgetPool();
      await node.rpc('anvil_impersonateAccount', [address]);
      await node.rpc('eth_sendTransaction', [{ from: address, to: address, value: '0x9', nonce }]);
      await chain.mine();
    },
  };
}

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

describe('a payment in a backup', () => {
  async function backedUp() {
    const subject = await scene();
    subject.chain.sending = 'refused';
    const write = await subject.pay();
    const backup = await subject.wallet.backups.create(PASSWORD);
    subject.chain.sending = 'taken';
    const restored = browser({ fetch: subject.chain.fetch });
    await restored.restore(backup, PASSWORD);
    return { ...subject, write, backup, restored };
  }

  test('waits for the person, whether restored or merged', async () => {
    const { chain, write, backup, restored, paid, followed } = await backedUp();
    const other = await newWallet({ networks: [node.network], fetch: chain.fetch });
    await other.restore(backup, PASSWORD);
    for (const wallet of [restored, other]) {
      await wallet.catchUp();
      expect(await wallet.outbox.pending()).toMatchObject([
        { hold: 'restored', canSendAgain: true },
      ]);
    }
    expect(chain.seen.size).toBe(0);

    await other.outbox.sendAgain(write.id);
    await chain.mine();
    expect([(await followed(write, restored)).outcome.status, await paid()]).toEqual([
      'confirmed',
      5,
    ]);
  });

  test('is found made when the old wallet has sped it up', async () => {
    const { chain, write, restored, replace, payment, followed } = await backedUp();
    await replace(write, 'speed-up');
    await chain.mine(4);
    await chain.finalize();
    expect((await followed(write, restored)).outcome.status).toBe('confirmed');
    expect((await restored.writes.quote(payment)).alreadyPaid).toBeDefined();
  });

  test('does not come back to a wallet that is done with it', async () => {
    const { chain, wallet, write, backup, followed } = await backedUp();
    await followed(write);
    await chain.mine();
    await chain.finalize();
    await followed(write);
    wallet.time.offset += DAY + MINUTE;
    await wallet.unlock(PASSWORD);
    expect(await followed(write)).toBeUndefined();
    await wallet.restore(backup, PASSWORD);
    expect(await wallet.outbox.pending()).toEqual([]);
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
