import { afterAll, expect, test } from 'vitest';
import { fundedWallet, newWallet, publishIdentity, service } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { OUTBOX } from '../outbox/records.ts';
import { ACTIVITY } from './activity.ts';
import { NOTICES } from './notices.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

const STRANGER = `0x${'5c'.repeat(32)}`;

test('the vault holds facts, and the words are made when they are read', async () => {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  await wallet.updateIdentity(did).createService(service('shop')).apply();
  await wallet.sites.signIn('https://site.example', 'nonce', identityId);
  const payment = { networkId: wallet.methodId, account: 0, to: STRANGER, amount: '5' };
  await wallet.writes.quoteAndConfirm({ kind: 'send', ...payment });
  await wallet.catchUp({ force: true });

  const entries = await wallet.activity.search();
  expect(entries.map(({ kind, title }) => `${kind}: ${title}`).sort()).toEqual([
    'connection: Connected to site.example as “Work”',
    'connection: Signed in to site.example',
    'payment: Sent 0.000000005 IOTA to 0x5c5c5…c5c5c',
    'published: Published changes to “Work”',
    'published: Published “Work”',
  ]);
  const [found, ...others] = await wallet.activity.search('added SERVICE');
  expect([found.details, others]).toEqual([
    [
      'Added service shop',
      'On local',
      expect.stringMatching(/^Fee .* IOTA$/),
      expect.stringMatching(/^Transaction \w+$/),
    ],
    [],
  ]);
  expect(await wallet.notices.list()).toMatchObject([
    { text: expect.stringContaining('“Main account” received') },
  ]);

  const stored = await Promise.all([ACTIVITY, NOTICES, OUTBOX].map((it) => wallet.vault.list(it)));
  expect(JSON.stringify(stored)).not.toMatch(/“|Published|Sent|Added|Signed|Fee| received/);
});

test('what was stored as words still shows, and is found', async () => {
  const wallet = await newWallet();
  const entry = { id: 'a', at: 1, kind: 'shared', title: 'Shared “Pass”', details: ['Age'] };
  const notice = { id: 'n', at: 1, tone: 'info', text: '“Work” was changed.' };
  await wallet.vault.transact((tx) => {
    tx.put(ACTIVITY, entry.id, entry);
    tx.put(NOTICES, notice.id, notice);
  });
  expect(await wallet.activity.search('pass age')).toEqual([entry]);
  expect(await wallet.notices.list()).toEqual([notice]);
});
