import { afterAll, expect, test } from 'vitest';
import { browser, usedWallet } from '../../../test/fixtures/used-wallet.ts';
import { search } from '../../../test/support/wallet-copies.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { startChrysalisNode } from '../../../tools/sandbox/chrysalis/index.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { networkIdOf } from '../../methods/networks.ts';

const nodes = { rebased: await startRebasedNode(), tangle: await startChrysalisNode() };
afterAll(() => Promise.all([nodes.rebased.close(), nodes.tangle.close()]));

const keysOf = async (wallet, did) => {
  const { id } = (await wallet.views.list()).find((it) => it.did === did);
  return (await wallet.views.detail(id)).keys.map(({ fragment, origin }) => [fragment, origin]);
};

test.each(['rebased', 'tangle'])(
  'the phrase alone finds DIDs and rotated keys (%s)',
  async (name) => {
    const { network } = nodes[name];
    const methodId = networkIdOf(network);
    const lost = await newWallet({ networks: [network] });
    await lost.accounts.add('Second');
    const accountsOf = async (wallet) =>
      (await wallet.accounts.on(await wallet.networks.ledger(methodId))).map((it) => it.address);
    for (const address of await accountsOf(lost)) nodes[name].fund(address);

    const dids = [];
    for (const account of [0, 1]) {
      const identityId = await lost.identities.create({ name: 'Mine', methodId, account });
      const publish = () => lost.writes.quoteAndConfirm({ kind: 'publish', identityId });
      dids.push((await publish()).outcome.did);
      for (const fragment of ['key-1', 'key-2']) {
        await lost.drafts.rotateKey(identityId, fragment);
        await publish();
      }
    }

    const wallet = await newWallet({ networks: [network], phrase: lost.phrase });
    expect(await search(wallet, methodId)).toEqual(dids);
    expect(await accountsOf(wallet)).toEqual(await accountsOf(lost));
    for (const did of dids) expect(await keysOf(wallet, did)).toEqual([['key-3', 'derived']]);
  },
);

test('the second store alone brings back identities, drafts and a pasted key', async () => {
  const lost = await usedWallet(nodes, 'c');
  const wallet = browser({ secondStore: lost.options.secondStore });
  await wallet.unlock(PASSWORD);
  await wallet.catchUp({ force: true });

  expect(await wallet.views.list()).toMatchObject([
    { name: 'Work c', canSignIn: true, unpublishedSteps: 1 },
    { name: 'Key c', canSignIn: true },
  ]);
  expect(await keysOf(wallet, lost.work.did)).toContainEqual(['pasted', 'inserted']);
});

test.each(['found', 'looked up'])(
  'a pasted key without its tie works once its DID is %s',
  async (how) => {
    const wallet = await usedWallet(nodes, 'd');
    await wallet.vault.transact(async (tx) => {
      for (const name of ['key-ids', 'identities', 'chain-states']) await tx.clear({ name });
    });
    await (how === 'found'
      ? search(wallet, wallet.methodId)
      : wallet.identities.watch(wallet.work.did));
    expect(await keysOf(wallet, wallet.work.did)).toContainEqual(['pasted', 'inserted']);
  },
);
