import { expect, onTestFinished, test } from 'vitest';
import { coded, fundedWallet, publishIdentity } from '../../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../../tools/sandbox/rebased/index.ts';

/** Three wallets in a 2-of-3, in which A has proposed "remove B" and "remove C". */
async function twoOfThree() {
  const node = await startRebasedNode({ indexer: {} });
  onTestFinished(() => node.close());
  const wallets = [await fundedWallet(node), await fundedWallet(node), await fundedWallet(node)];
  const { identityId, did } = await publishIdentity(wallets[0]);
  const changeControl = (change) =>
    wallets[0].writes.quoteAndConfirm({
      kind: 'changeControl',
      identityId,
      change: { add: [], remove: [], reweigh: [], ...change },
    });
  await changeControl({
    add: wallets.slice(1).map(({ address }) => ({ address, weight: 1 })),
    threshold: 2,
  });

  const method = await wallets[0].networks.method(wallets[0].methodId);
  const { controllers } = await method.lifecycle.control.read(did);
  for (const { id } of controllers.slice(1)) await changeControl({ remove: [id] });
  const [removeB, removeC] = (await method.lifecycle.control.read(did)).proposals;

  const [a, b, c] = await Promise.all(wallets.map((wallet) => seatOf(wallet, did)));
  return {
    node,
    a,
    b,
    c,
    removeB,
    removeC,
    controllers,
    changeControl,
    control: () => method.lifecycle.control.read(did),
  };
}

async function seatOf(wallet, did) {
  await wallet.sync.run();
  const [{ id: identityId }] = await wallet.views.list();
  const method = await wallet.networks.method(wallet.methodId);
  return {
    wallet,
    act: (act, { id: proposalId }) =>
      wallet.writes.quoteAndConfirm({ kind: 'proposal', identityId, proposalId, act }),
    /** As a tool does that has no such check. */
    async actBlindly(act, proposal) {
      const actor = {
        account: await wallet.accounts.signer(method.lifecycle.ledger, 0),
        sponsored: false,
      };
      const prepared = await method.lifecycle.control.actOnProposal(did, proposal, act, actor);
      expect((await method.lifecycle.ledger.submit(await prepared.sign())).status).not.toBe(
        'failed',
      );
    },
    async card({ id }) {
      await wallet.identities.refresh(identityId);
      return (await wallet.views.detail(identityId)).control.proposals.find((it) => it.id === id);
    },
  };
}

test('the contract itself lets two sound proposals lock everyone out', async () => {
  const { a, b, c, removeB, removeC, control } = await twoOfThree();
  await c.actBlindly('approve', removeB);
  await b.actBlindly('approve', removeC);
  await a.actBlindly('execute', removeB);
  await a.actBlindly('execute', removeC);
  expect(await control()).toMatchObject({ threshold: 2, controllers: [{ weight: 1 }] });
});

test('the second removal cannot be approved or proposed, and nobody is asked to', async () => {
  const { a, b, c, removeB, removeC, controllers, changeControl } = await twoOfThree();
  expect((await b.card(removeC)).obstacle).toBeUndefined();
  await c.act('approve', removeB);

  const together = coded('conflict', 'Together with another open proposal');
  await expect(b.act('approve', removeC)).rejects.toMatchObject(together);
  await expect(changeControl({ remove: [controllers[0].id] })).rejects.toMatchObject(together);
  expect((await b.card(removeC)).obstacle.reason).toContain('1 vote where a change needs 2');

  await a.act('execute', removeB);
  await expect(c.act('approve', removeC)).rejects.toMatchObject(
    coded('conflict', 'This change would leave 1 vote'),
  );
  const texts = (await c.wallet.notices.list()).map(({ text }) => text);
  expect(texts.join()).not.toContain('waiting for your approval');
});

test('if it was approved elsewhere, it is carried out only once a controller is added', async () => {
  const { a, b, c, removeB, removeC, changeControl, control } = await twoOfThree();
  await c.act('approve', removeB);
  await b.actBlindly('approve', removeC);
  await a.act('execute', removeB);
  await expect(a.act('execute', removeC)).rejects.toMatchObject(coded('conflict', 'Nobody could'));

  await changeControl({ add: [{ address: `0x${'5c'.repeat(32)}`, weight: 1 }] });
  const adding = (await control()).proposals.at(-1);
  await c.act('approve', adding);
  await a.act('execute', adding);
  await a.act('execute', removeC);
  expect((await control()).controllers).toHaveLength(2);
});

test('an indexer that does not show the first removal yet cannot lead to the second', async () => {
  const { node, a, b, c, removeB, removeC, control } = await twoOfThree();
  await c.act('approve', removeB);
  await b.actBlindly('approve', removeC);
  node.indexer.hold();
  await c.actBlindly('execute', removeB);

  await expect(a.act('execute', removeC)).rejects.toMatchObject(coded('unreachable', 'is behind'));
  node.indexer.catchUp();
  expect((await control()).controllers).toHaveLength(2);
});
