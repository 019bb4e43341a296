import { afterAll, afterEach, expect, test } from 'vitest';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { connectOracle } from '../../../test/oracles/iota-identity.ts';
import {
  EXECUTE,
  publishedIdentity,
  sharedIdentity,
} from '../../../test/support/rebased-identity.ts';
import {
  coded,
  fragments,
  fundedWallet,
  PASSWORD,
  publishIdentity,
  service,
} from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { MINUTE } from '../../base/time.ts';
import { Keyring } from '../identities/keyring.ts';

const node = await startRebasedNode();
const oracle = await connectOracle(node.network);
afterEach(() => node.faults.clear());
afterAll(() => node.close());

const servicesOf = async (did) => fragments((await oracle.resolve(did)).doc.service);

test('a lost reply is looked up, and the write is not sent again', async () => {
  const { did, write } = await publishedIdentity(node);
  node.faults.dropReply(EXECUTE);
  const before = node.requests.length;
  expect((await write({ kind: 'update', updates: [service('a')] })).outcome.status).toBe(
    'confirmed',
  );
  expect(node.requests.slice(before).filter(({ method }) => method === EXECUTE)).toHaveLength(1);
  expect(await servicesOf(did)).toEqual(['a']);
});

test('an old key is retired only after confirmation, by whichever worker sees it', async () => {
  const { wallet, identityId, write, detail } = await publishedIdentity(node);
  const [{ method: oldKey }] = (await detail()).keys;
  const holdsOldKey = () => new Keyring(wallet.vault).originOf(oldKey);
  await wallet.drafts.rotateKey(identityId, 'key-1');

  node.faults.dropRequest(EXECUTE, Infinity);
  expect(await write({ kind: 'publish' })).toMatchObject({
    outcome: undefined,
    problem: expect.any(String),
  });
  expect(await holdsOldKey()).toBe('derived');
  await expect(wallet.drafts.discard(identityId)).rejects.toMatchObject({ code: 'busy' });
  await expect(write({ kind: 'deactivate' })).rejects.toMatchObject({ code: 'busy' });

  node.faults.clear();
  await wallet.restarted().outbox.resume();
  expect(await holdsOldKey()).toBeUndefined();
  expect(await detail()).toMatchObject({
    steps: [],
    keys: [{ fragment: 'key-2', origin: 'derived' }],
  });
  expect(await wallet.notices.list()).toEqual([]);
});

test('a delayed write is not sent over a change made meanwhile', async () => {
  const { wallet, identityId, did, write, detail, addTheirs } = await sharedIdentity(node, oracle);
  await wallet.drafts.enqueue(identityId, [service('ours')]);
  node.faults.dropRequest(EXECUTE, Infinity);
  const { id } = await write({ kind: 'publish' });
  node.faults.clear();
  await addTheirs('theirs');

  wallet.time.offset += MINUTE;
  await wallet.outbox.resume();
  expect(await wallet.outbox.pending()).toMatchObject([
    { id, hold: 'overtaken', canSendAgain: false },
  ]);
  expect(await servicesOf(did)).toEqual(['theirs']);
  expect((await detail()).steps).toHaveLength(1);

  await write({ kind: 'publish' });
  expect(await servicesOf(did)).toEqual(['theirs', 'ours']);
  expect(await wallet.outbox.pending()).toEqual([]);
});

test('a stopped creation is not made a second time, and may still arrive', async () => {
  const wallet = await fundedWallet(node);
  const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
  const publish = () => wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
  node.faults.dropRequest(EXECUTE, Infinity);
  const { id } = await publish();
  await wallet.outbox.stop(id);
  node.faults.clear();
  await expect(publish()).rejects.toMatchObject(coded('busy', 'The creation of “Work” may'));

  await wallet.drafts.enqueue(identityId, [service('later')]);
  await wallet.outbox.sendAgain(id);
  expect(await wallet.views.detail(identityId)).toMatchObject({
    state: 'active',
    steps: [{ updates: [service('later')] }],
  });
  await publish();
  expect(await servicesOf((await wallet.views.detail(identityId)).did)).toEqual(['later']);
});

test('a creation that another copy has under way comes with a merge', async () => {
  const wallet = await fundedWallet(node);
  const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
  const copy = browser();
  await copy.restore(await wallet.backups.create(PASSWORD), PASSWORD);
  node.faults.dropRequest(EXECUTE, Infinity);
  await copy.writes.quoteAndConfirm({ kind: 'publish', identityId });
  node.faults.clear();

  await wallet.restore(await copy.backups.create(PASSWORD), PASSWORD);
  const { duplicate } = await wallet.writes.quote({ kind: 'publish', identityId });
  expect(duplicate).toMatchObject({ hold: 'restored' });
});

test('a coin spent from another device gives a plain sentence', async () => {
  const { wallet, write } = await publishedIdentity(node);
  node.faults.dropRequest(EXECUTE, Infinity);
  const { id } = await write({ kind: 'update', updates: [service('a')] });
  node.faults.clear();

  const twin = await fundedWallet({ ...node, fund() {} }, { phrase: wallet.phrase });
  await publishIdentity(twin);
  await wallet.outbox.resume();
  expect((await wallet.outbox.status(id)).outcome.failure).toMatchObject(
    coded('conflict', 'used somewhere else'),
  );
});

test('writes at the same moment never share a coin or a cap version', async () => {
  const wallet = await fundedWallet(node);
  const identities = await Promise.all(
    ['a', 'b', 'c'].map((name) => publishIdentity(wallet, name)),
  );
  const statuses = await Promise.all(
    identities.map(({ did }) => wallet.updateIdentity(did).createService(service('s')).apply()),
  );
  expect(statuses.map(({ outcome }) => outcome.status)).toEqual(Array(3).fill('confirmed'));
});

test('confirming twice sends once, and a higher cost is not accepted', async () => {
  const { wallet } = await publishedIdentity(node);
  const to = `0x${'77'.repeat(32)}`;
  const intent = { kind: 'send', networkId: wallet.methodId, account: 0, to, amount: '5' };
  const { fingerprint, price } = await wallet.writes.quote(intent);
  const terms = { writeId: 'once', fingerprint, costLimit: price.cost.limit, sponsored: false };

  await expect(wallet.writes.confirm(intent, { ...terms, costLimit: '1' })).rejects.toThrow(
    'cost has gone up',
  );
  await expect(wallet.writes.confirm({ ...intent, amount: '6' }, terms)).rejects.toThrow(
    'The write changed',
  );
  await Promise.all([wallet.writes.confirm(intent, terms), wallet.writes.confirm(intent, terms)]);
  const { funds } = await wallet.networks.ledger(wallet.methodId);
  expect(await funds.balanceOf(to)).toBe('5');
});

test('many small coins are gathered, across pages', async () => {
  const wallet = await fundedWallet({ ...node, fund() {} });
  for (let coins = 0; coins < 20; coins++) node.fund(wallet.address, 2_000_000n);
  node.faults.pageSize(3);
  expect((await publishIdentity(wallet)).did).toMatch(/^did:iota:/);
});

test('a sponsored write whose reply is lost is still found', async () => {
  const { wallet, did, write } = await publishedIdentity(node);
  const balance = async () => (await wallet.funds.overview(wallet.methodId)).accounts[0].balance;
  const before = await balance();
  node.faults.dropReply('execute_tx');
  expect((await write({ kind: 'update', updates: [service('free')] }, true)).outcome.status).toBe(
    'confirmed',
  );
  expect([await servicesOf(did), await balance()]).toEqual([['free'], before]);
});
