import { bech32 } from '@scure/base';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { loopbackFetch } from '../../../../test/support/loopback.ts';
import { rewriting, STARTING_FUNDS, walletOn } from '../../../../test/support/utxo.ts';
import { coded, publishIdentity, service } from '../../../../test/support/wallet.ts';
import { startStardustNode } from '../../../../tools/sandbox/stardust/index.ts';
import { toFailure } from '../../../base/errors.ts';
import { createResolver } from '../../../index.ts';
import { fromBech32, toBech32 } from '../utxo/addresses.ts';

const MINIMUM = 42_600n;

const node = await startStardustNode();
afterAll(() => node.close());
const { host } = new URL(node.network.urls[0]);
beforeEach(() => {
  node.milestone(node.pending());
  Object.assign(node, { autoConfirm: true, remotePow: true });
  node.faults.clear();
});

const giving = (identityId, role, address) => ({
  kind: 'changeControl',
  identityId,
  change: { add: [{ role, address, weight: 1 }], remove: [role], reweigh: [] },
});

describe('deposits and change', () => {
  test('the deposit that is quoted is the one taken, and all of it comes back', async () => {
    const wallet = await walletOn(node);
    const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });

    let deposited = 0n;
    for (const intent of [{ kind: 'publish' }, { kind: 'update', updates: [service('home')] }]) {
      const { cost } = (await wallet.writes.quote({ ...intent, identityId })).price;
      expect(cost).toMatchObject({ isDeposit: true, currency: { symbol: 'TST', decimals: 6 } });
      await wallet.writes.quoteAndConfirm({ ...intent, identityId });
      deposited += BigInt(cost.estimate);
      expect(await wallet.balances()).toEqual([STARTING_FUNDS - deposited, 0n]);
    }

    expect(
      (await wallet.writes.quote({ kind: 'deactivate', identityId })).price.cost,
    ).toBeUndefined();
    const { cost } = (await wallet.writes.quote({ kind: 'delete', identityId })).price;
    expect(cost.estimate).toBe(`-${deposited}`);
    await wallet.writes.quoteAndConfirm({ kind: 'delete', identityId });
    expect(await wallet.balances()).toEqual([STARTING_FUNDS, 0n]);
  });

  test('change that cannot stand alone joins the deposit', async () => {
    const wallet = await walletOn(node, { coins: [120_000n] });
    const { identityId } = await publishIdentity(wallet);
    expect(await wallet.balances()).toEqual([0n, 0n]);
    await wallet.writes.quoteAndConfirm({ kind: 'delete', identityId });
    expect(await wallet.balances()).toEqual([120_000n, 0n]);
  });

  test('a payment takes a further coin to make its change large enough, over several pages', async () => {
    node.faults.pageSize(1);
    const wallet = await walletOn(node, { coins: [100_000n, 50_000n, 60_000n] });
    await wallet.pay(99_999n);
    expect(await wallet.balances()).toEqual([110_001n, 99_999n]);
  });

  test.each([
    [MINIMUM - 1n, 'invalid-input', 'The least that can be sent is 0.0426 TST'],
    [STARTING_FUNDS - 1n, 'invalid-input', 'Send all 1 TST, or at most 0.9574 TST'],
    [STARTING_FUNDS + 1n, 'insufficient-funds', 'the account has 1 TST'],
  ])('a payment of %d is refused before it is signed', async (amount, code, cause) => {
    const wallet = await walletOn(node);
    await expect(wallet.pay(amount)).rejects.toMatchObject(coded(code, cause));
  });

  test('an address is checked for typing mistakes and for its network', async () => {
    const wallet = await walletOn(node);
    const to = (address) => wallet.writes.quote({ ...wallet.send(MINIMUM), to: address });
    const mistyped = wallet.address.slice(0, -1) + (wallet.address.endsWith('q') ? 'p' : 'q');
    const elsewhere = toBech32('rms', fromBech32('tst', wallet.address));

    await expect(to(mistyped)).rejects.toMatchObject(coded('invalid-input', 'mistyped'));
    await expect(to(elsewhere)).rejects.toMatchObject(coded('invalid-input', 'network "rms"'));
    expect((await to(` ${wallet.address.toUpperCase()} `)).effect.to).toBe(wallet.address);
  });

  test('a private key that is pasted as an address is not repeated in the error', async () => {
    const wallet = await walletOn(node);
    const to = bech32.encodeFromBytes('iotaprivkey', new Uint8Array(33).fill(7, 1));
    const error = await wallet.writes.quote({ ...wallet.send(MINIMUM), to }).catch(toFailure);
    expect(error.code).toBe('invalid-input');
    expect(JSON.stringify(error)).not.toContain(to);
  });
});

describe('the two roles', () => {
  test('each write is signed by the account that has the role for it', async () => {
    const wallet = await walletOn(node);
    const { identityId } = await publishIdentity(wallet);
    await wallet.writes.quoteAndConfirm(giving(identityId, 'governor', wallet.secondAddress));

    const signer = async (kind) => (await wallet.writes.quote({ kind, identityId })).payer.index;
    expect([await signer('deactivate'), await signer('delete')]).toEqual([0, 1]);
    await expect(
      wallet.writes.quote(giving(identityId, 'governor', wallet.secondAddress)),
    ).rejects.toMatchObject(coded('invalid-input', 'has this role already'));
  });

  test('deleting warns of what belongs to the DID itself', async () => {
    const wallet = await walletOn(node);
    const [parent, child] = [await publishIdentity(wallet), await publishIdentity(wallet, 'Child')];
    const deletion = { kind: 'delete', identityId: parent.identityId };
    const warning = async () => (await wallet.writes.quote(deletion)).price.warning;
    expect(await warning()).toBeUndefined();

    const address = toBech32('tst', { type: 8, aliasId: parent.did.slice(-66) });
    await wallet.writes.quoteAndConfirm({ ...wallet.send(MINIMUM), to: address });
    await wallet.writes.quoteAndConfirm(giving(child.identityId, 'stateController', address));
    expect(await warning()).toContain('funds and roles in other identities');
  });

  test('only giving away the governor cannot be undone, and each role limits what is offered', async () => {
    const [wallet, other] = [await walletOn(node), await walletOn(node)];
    const { identityId } = await publishIdentity(wallet);
    const effectOf = async (role) =>
      (await wallet.writes.quote(giving(identityId, role, other.address))).effect.irreversible;
    expect([await effectOf('stateController'), await effectOf('governor')]).toEqual([
      undefined,
      'gives-up-control',
    ]);

    await wallet.writes.quoteAndConfirm(giving(identityId, 'stateController', other.address));
    await other.catchUp();
    const [found] = await other.views.list();
    const writes = { edit: true, deactivate: true, delete: false, changeControl: false };
    const governs = { edit: false, deactivate: false, delete: true, changeControl: true };
    expect((await other.views.detail(found.id)).can).toMatchObject(writes);
    expect((await wallet.views.detail(identityId)).can).toMatchObject(governs);
  });
});

describe('following a block', () => {
  async function pendingPayment(options) {
    const wallet = await walletOn(node, options);
    node.autoConfirm = false;
    const write = await wallet.pay(100_000n);
    return { wallet, write, blockId: node.pending()[0] };
  }

  test('it becomes solid, is promoted when told to, and is included', async () => {
    const { wallet, write, blockId } = await pendingPayment();
    expect(write.note).toContain('is solid');
    node.mark(blockId, 'notSolid');
    expect((await wallet.followed(write)).note).toContain('still fetching');

    node.mark(blockId, 'shouldPromote');
    expect((await wallet.followed(write)).note).toContain('promoted');
    const [, promotion] = node.pending();
    node.milestone([promotion]);
    expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
  });

  test.each([
    ['the first', (blocks) => blocks],
    ['the second', (blocks) => blocks.toReversed()],
  ])('a reattached payment is made once when %s block wins', async (_, order) => {
    const { wallet, write, blockId } = await pendingPayment();
    node.mark(blockId, 'shouldReattach');
    expect((await wallet.followed(write)).note).toContain('reattached');
    await wallet.followed(write);
    expect(node.pending()).toHaveLength(2);

    node.milestone(order(node.pending()));
    expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
    expect(await wallet.balances()).toEqual([900_000n, 100_000n]);
  });

  test.each([false, true])(
    'a block that conflicts with our own lost one is a success (that one pruned: %s)',
    async (isPruned) => {
      node.faults.dropReply('submit');
      const { wallet, write, blockId: lost } = await pendingPayment();
      const [, known] = node.pending();
      node.milestone([lost]);
      node.milestone([known]);
      if (isPruned) node.prune(lost);
      expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
    },
  );

  test('a real conflict fails with its reason', async () => {
    const wallet = await walletOn(node);
    const twin = await walletOn(node, { phrase: wallet.phrase, coins: [] });
    node.autoConfirm = false;
    const [winning, losing] = [await twin.pay(200_000n), await wallet.pay(100_000n)];
    node.milestone();

    expect((await twin.followed(winning)).outcome).toMatchObject({ status: 'confirmed' });
    expect((await wallet.followed(losing)).outcome.failure).toEqual(
      coded('conflict', 'at the same moment'),
    );
  });

  test('each conflict reason has a sentence of its own', async () => {
    const sentences = new Set();
    for (const conflictReason of [1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 255]) {
      const verdict = { ledgerInclusionState: 'conflicting', conflictReason };
      const fetch = rewriting(/blocks\/.*\/metadata/, (json) => ({ ...json, ...verdict }));
      const { message } = (await pendingPayment({ fetch })).write.outcome.failure;
      expect(message).not.toMatch(/\d/);
      sentences.add(message);
    }
    expect(sentences.size).toBe(12);
  });

  test('inputs that the node does not know may have been spent by the write, and pruned', async () => {
    const verdict = { ledgerInclusionState: 'conflicting', conflictReason: 3 };
    const fetch = rewriting(/blocks\/.*\/metadata/, (json) => ({ ...json, ...verdict }));
    expect((await pendingPayment({ fetch })).write).toMatchObject({
      outcome: undefined,
      note: expect.stringContaining('may have gone through'),
    });
  });

  test('a poll of a block that needs no help asks about it once', async () => {
    const { wallet, write } = await pendingPayment();
    node.requests.length = 0;
    expect(await wallet.followed(write)).toMatchObject({ outcome: undefined });
    expect(node.requests.filter(({ route }) => route === 'blockMetadata')).toHaveLength(1);
  });

  test('a refresh reads the document and its controllers from one output', async () => {
    const wallet = await walletOn(node);
    const { identityId } = await publishIdentity(wallet);
    node.requests.length = 0;
    await wallet.identities.refresh(identityId);
    expect(node.requests.filter(({ route }) => route === 'output')).toHaveLength(1);
    const { controllers } = (await wallet.views.detail(identityId)).control;
    expect(controllers.map(({ address }) => address)).toEqual([wallet.address, wallet.address]);
  });

  test('a new DID waits for an indexer that lags', async () => {
    let isBehind = true;
    const fetch = rewriting(/outputs\/alias\/0x/, (json) =>
      isBehind ? new Response(null, { status: 404 }) : json,
    );
    const wallet = await walletOn(node, { fetch });
    const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
    const write = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    expect(write).toMatchObject({ outcome: undefined, note: expect.stringContaining('indexer') });

    isBehind = false;
    await wallet.followed(write);
    expect(await wallet.views.list()).toMatchObject([{ state: 'active' }]);
  });

  test.each([
    [400, 'as malformed'],
    [403, 'does not allow'],
    [404, 'does not offer'],
  ])('HTTP %d ends the write', async (status, cause) => {
    node.faults.status('submit', status);
    const { outcome } = await (await walletOn(node)).pay(MINIMUM);
    expect(outcome.failure).toEqual({
      ...coded('rejected', cause),
      details: { host, httpStatus: status },
    });
  });

  test.each([
    [500, 'a problem of its own'],
    [503, 'is not ready'],
  ])('HTTP %d leaves it to be sent again', async (status, cause) => {
    node.faults.status('submit', status, Infinity);
    const wallet = await walletOn(node);
    const write = await wallet.pay(MINIMUM);
    expect(write).toMatchObject({ outcome: undefined, problem: expect.stringContaining(cause) });

    node.faults.clear();

    expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
  });

  test('a refusal after a lost reply is not the end, since the first block may be included', async () => {
    node.faults.dropReply('submit');
    node.faults.status('submit', 400);
    const { wallet, write } = await pendingPayment();
    expect(write).toMatchObject({
      outcome: undefined,
      problem: expect.stringContaining('malformed'),
    });
    node.milestone();
    expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
  });

  test('a write that is stuck can be stopped, which frees the network, and is no failure', async () => {
    const { wallet, write } = await pendingPayment();
    await expect(wallet.pay(MINIMUM)).rejects.toMatchObject({ code: 'busy' });
    await wallet.outbox.stop(write.id);
    expect(await wallet.followed(write)).toMatchObject({ hold: 'stopped', outcome: undefined });
    await expect(wallet.pay(MINIMUM)).rejects.toMatchObject(coded('busy', 'a second time'));

    node.milestone();
    expect((await wallet.followed(write)).outcome).toMatchObject({ status: 'confirmed' });
    const next = await wallet.pay(MINIMUM);
    node.milestone();
    await wallet.outbox.stop(next.id);
    expect((await wallet.followed(next)).outcome).toMatchObject({ status: 'confirmed' });
  });

  test('stopping a write that no node has does not send it', async () => {
    const wallet = await walletOn(node);
    node.faults.dropRequest('submit', Infinity);
    const write = await wallet.pay(MINIMUM);
    node.faults.clear();
    await wallet.outbox.stop(write.id);
    expect(await wallet.followed(write)).toMatchObject({ hold: 'stopped', outcome: undefined });
    expect(await wallet.balances()).toEqual([STARTING_FUNDS, 0n]);
  });

  test('a node that does no proof of work is named as the cause', async () => {
    node.remotePow = false;
    const { outcome } = await (await walletOn(node)).pay(MINIMUM);
    expect(outcome.failure).toEqual({
      ...coded('rejected', 'will not do the proof of work'),
      details: { host },
    });
  });
});

describe('resolving', () => {
  const UNKNOWN = `did:iota:tst:0x${'ab'.repeat(32)}`;
  const errorOf = async (did, fetch = loopbackFetch, network = node.network) =>
    (await createResolver({ networks: [network], fetch }).resolve(did)).didResolutionMetadata;

  test('“not on the ledger” is said only by the right network’s indexer', async () => {
    expect(await errorOf(UNKNOWN)).toMatchObject({ error: 'notFound' });

    const withoutIndexer = rewriting(/api\/routes/, () => ({ routes: ['core/v2'] }));
    expect(await errorOf(UNKNOWN, withoutIndexer)).toMatchObject({
      error: 'unreachable',
      message: expect.stringContaining('no indexer'),
    });

    const misnamed = { ...node.network, name: 'rms' };
    expect(await errorOf(UNKNOWN.replace('tst', 'rms'), undefined, misnamed)).toMatchObject({
      error: 'unreachable',
      message: expect.stringContaining('serves the network "tst"'),
    });
  });

  test('another DID’s output is not taken for this one’s', async () => {
    const { did } = await publishIdentity(await walletOn(node));
    const swapping = (url, init) =>
      loopbackFetch(url.replace('ab'.repeat(32), did.slice(-64)), init);
    expect(await errorOf(UNKNOWN, swapping)).toMatchObject({ error: 'unreachable' });
  });

  test('a history that the node has pruned says so', async () => {
    const wallet = await walletOn(node);
    const { identityId, did } = await publishIdentity(wallet);
    node.autoConfirm = false;
    const write = await wallet.writes.quoteAndConfirm({ kind: 'deactivate', identityId });
    const [blockId] = node.pending();
    node.milestone();
    await wallet.followed(write);
    expect(await wallet.identities.history(identityId)).toMatchObject({ partial: false });

    node.prune(blockId);
    expect(await wallet.identities.history(identityId)).toMatchObject({
      partial: true,
      versions: [{ state: 'deactivated' }],
    });
    expect(await errorOf(`${did}?versionId=0`)).toMatchObject({ error: 'unreachable' });
    expect(await errorOf(`${did}?versionId=2`)).toMatchObject({ error: 'notFound' });
  });
});
