import { afterAll, expect, test } from 'vitest';
import { coded, newWallet, service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { networkIdOf } from '../../methods/networks.ts';

const node = await startEthrNode();
afterAll(() => node.close());
const methodId = networkIdOf(node.network);

const addressesOf = async (wallet) =>
  (await wallet.funds.overview(methodId)).accounts.map(({ address }) => address);

async function handOver(wallet, identityId, address, paidBy) {
  const remove = (await wallet.views.detail(identityId)).control.controllers.map(({ id }) => id);
  const change = { add: [{ address, weight: 1 }], remove, reweigh: [] };
  return wallet.writes.quoteAndConfirm({ kind: 'changeControl', identityId, change, paidBy });
}

/** Two DIDs, of which the first has been handed to the key of the second. */
async function sharedKey() {
  const wallet = await newWallet({ networks: [node.network] });
  const first = await wallet.identities.create({ name: 'First', methodId });
  const second = await wallet.identities.create({ name: 'Second', methodId });
  const [main, shared] = await addressesOf(wallet);
  await node.fund(main);
  await handOver(wallet, first, shared);
  return { wallet, first, second, main, shared };
}

test('one key controls several DIDs, and outlasts any one of them', async () => {
  const { wallet, first, second, main, shared } = await sharedKey();
  await handOver(wallet, second, main, 0);
  await wallet.removeIdentity(second);

  await node.fund(shared);
  const { did, canSignIn } = await wallet.views.detail(first);
  expect(canSignIn).toBe(true);
  const { outcome } = await wallet.writes.quoteAndConfirm({
    kind: 'update',
    identityId: first,
    updates: [service('shop')],
  });
  expect(outcome).toMatchObject({ status: 'confirmed', did });
});

test('the old key stays on record until the chain has the change', async () => {
  const wallet = await newWallet({ networks: [node.network] });
  const id = await wallet.identities.create({ name: 'Slow', methodId });
  await wallet.accounts.add('Next');
  const [old, next] = await addressesOf(wallet);
  await node.fund(old);
  const controller = async (of) => (await of.views.detail(id)).control.controllers[0].address;

  await node.rpc('evm_setAutomine', [false]);
  expect((await handOver(wallet, id, next)).outcome).toBeUndefined();
  expect(await controller(wallet)).toBe(old);

  await node.rpc('evm_mine', []);
  await node.rpc('evm_setAutomine', [true]);
  const restarted = wallet.restarted();
  await restarted.catchUp();
  expect(await controller(restarted)).toBe(next);
  expect(await restarted.outbox.pending()).toEqual([]);
});

test('a small rise in the price of gas keeps to the agreed limit, and a large one asks again', async () => {
  const wallet = await newWallet({ networks: [node.network] });
  const identityId = await wallet.identities.create({ name: 'Busy', methodId });
  await node.fund((await addressesOf(wallet))[0]);
  async function setBaseFee(gwei) {
    await node.rpc('anvil_setNextBlockBaseFeePerGas', [`0x${(gwei * 1e9).toString(16)}`]);
    await node.rpc('evm_mine', []);
  }

  await setBaseFee(10);
  const intent = { kind: 'update', identityId, updates: [service('shop')] };
  const { fingerprint, price } = await wallet.writes.quote(intent);
  const terms = { writeId: 'write', fingerprint, costLimit: price.cost.limit, sponsored: false };

  await setBaseFee(19);
  await expect(wallet.writes.confirm(intent, terms)).rejects.toMatchObject(
    coded('conflict', 'gone up'),
  );
  await setBaseFee(12);
  expect((await wallet.writes.confirm(intent, terms)).outcome.status).toBe('confirmed');
});

test('the phrase finds a DID and the unfunded account that it was handed to', async () => {
  const { wallet, first } = await sharedKey();
  const { did } = await wallet.views.detail(first);
  const restored = await newWallet({ networks: [node.network], phrase: wallet.phrase });

  let search;
  do search = await restored.recovery.step(methodId, search);
  while (search.next < search.end);

  const [found] = await restored.views.list();
  expect(await restored.views.detail(found.id)).toMatchObject({
    did,
    canSignIn: true,
    can: { edit: true },
  });
});

test('a revocation list is refused, since the chain would rename it at each change', async () => {
  const wallet = await newWallet({ networks: [node.network] });
  const identityId = await wallet.identities.create({ name: 'Issuer', methodId });
  const intent = { kind: 'revocation', identityId, revoke: [], restore: [] };
  await expect(wallet.writes.quote(intent)).rejects.toMatchObject({ code: 'unsupported' });
});
