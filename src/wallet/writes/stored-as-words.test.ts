import { afterAll, expect, test, vi } from 'vitest';
import { ethereumPayment } from '../../../test/support/ethereum-payment.ts';
import { service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { OUTBOX } from '../outbox/records.ts';
import { writeInWords } from '../outbox/words.ts';

// The wallet waits a moment for a block, and here only the test makes one.
vi.mock('../../base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const node = await startEthrNode();
afterAll(() => node.close());

/** A change to an identity that waits for a block, in the outbox as release 0.1.0 left it. */
async function stuckChange({ asWords = true } = {}) {
  const scene = await ethereumPayment(node);
  const { wallet } = scene;
  const methodId = networkIdOf(node.network);
  const identityId = await wallet.identities.create({ name: 'Ether', methodId });
  await wallet.drafts.enqueue(identityId, [service('shop')]);
  const write = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });

  const stored = await wallet.vault.get(OUTBOX, write.id);
  const { summary, network, proposes, ...rest } = stored;
  const entry = asWords ? { ...rest, ...writeInWords(stored) } : stored;
  await wallet.vault.transact((tx) => tx.put(OUTBOX, write.id, entry));
  return { ...scene, identityId, write };
}

const TITLE = 'Published changes to “Ether”';

test('a write that was stored as words keeps them when it is sped up', async () => {
  const { chain, wallet, identityId, write, replace, followed } = await stuckChange();
  const faster = await replace(write, 'speed-up');
  expect(faster.title).toBe(TITLE);

  await chain.mine();
  expect((await followed(faster)).outcome.status).toBe('confirmed');
  expect(await wallet.activity.search()).toMatchObject([
    {
      kind: 'published',
      title: TITLE,
      details: expect.arrayContaining(['Added service service-1']),
    },
  ]);
  expect((await wallet.views.detail(identityId)).steps).toEqual([]);
});

test('its cancellation names it, and leaves the draft', async () => {
  const { chain, wallet, identityId, write, replace, followed } = await stuckChange();
  const cancellation = await replace(write, 'cancel');
  await chain.mine();
  await followed(cancellation);
  expect(await wallet.activity.search()).toMatchObject([
    {
      title: 'Cancelled a stuck write',
      details: expect.arrayContaining(['The change to “Ether”']),
    },
  ]);
  expect((await wallet.views.detail(identityId)).steps).toHaveLength(1);
});

test.each([
  ['words', true],
  ['facts', false],
])(
  'a change stored as %s that was made again is no surprise when it arrives',
  async (_, asWords) => {
    const { chain, wallet, identityId, write, followed, notices } = await stuckChange({ asWords });
    await wallet.outbox.stop(write.id);
    await wallet.drafts.enqueue(identityId, [service('more')]);
    await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    await chain.revive([...chain.seen.values()][0]);

    expect((await followed(write)).outcome.status).toBe('confirmed');
    expect(await notices()).not.toContainEqual(expect.stringContaining('after all'));
  },
);
