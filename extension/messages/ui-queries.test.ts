import { afterAll, describe, expect, test, vi } from 'vitest';
import { issueJwt, newIssuer } from '../../test/support/issuer.ts';
import { fundedWallet, publishIdentity, service } from '../../test/support/wallet.ts';
import { privateDidFor } from '../../src/wallet/sites/site-keys.ts';
import { StagedTransaction } from '../../src/vault/transaction.ts';
import { Vault } from '../../src/vault/vault.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { uiHandlers } from '../background/ui-handlers.ts';
import { EVERYTHING, isAffected, UI_QUERIES } from './ui-queries.ts';

vi.mock('../browser.ts', () => ({ browser: {} }));

const affectedBy = (...collections) =>
  Object.keys(UI_QUERIES).filter((method) => isAffected(method, collections));
const following = Object.keys(UI_QUERIES).filter((method) => UI_QUERIES[method] !== 'once');
const followingAll = following.filter((method) => UI_QUERIES[method].includes(EVERYTHING));

test('a change reaches only the queries that read its collections', () => {
  expect(affectedBy('notices', 'decisions')).toEqual([...followingAll, 'notices.list']);
});

test.each([EVERYTHING, 'a-new-collection'])('%s reaches all but those asked once', (name) => {
  expect(affectedBy('notices', name)).toEqual(following);
});

const node = await startRebasedNode();
afterAll(() => node.close());

/** A wallet with something of every kind, and the params that reach each of them. */
async function walletInUse() {
  const wallet = await fundedWallet(node);
  const { methodId } = wallet;
  const { identityId, did } = await publishIdentity(wallet);
  await wallet.writes.quoteAndConfirm({ kind: 'revocation', identityId, revoke: [], restore: [] });
  await wallet.drafts.enqueue(identityId, [service('blog')]);
  await wallet.drafts.rotateKey(
    identityId,
    (await wallet.views.detail(identityId)).keys[0].fragment,
  );
  await wallet.sites.connect('https://shop.example', identityId);
  await wallet.sites.connect('https://news.example');

  const issuer = newIssuer();
  const order = { format: 'jwt_vc_json', type: 'Issued', subject: issuer.did, claims: { a: 1 } };
  await wallet.issuer.issue('issued', did, order);

  const unpublished = await wallet.identities.create({ name: 'Draft', methodId });
  const keyOnly = await wallet.identities.create({ name: 'Key', methodId: 'key' });
  const removed = await wallet.identities.create({ name: 'Removed', methodId: 'key' });
  const holders = [
    did,
    (await wallet.views.detail(removed)).did,
    await privateDidFor(wallet.vault, 'https://news.example'),
    issuer.did,
  ];
  const credentials = [];
  for (const sub of holders) {
    const token = await issueJwt(issuer, { sub });
    credentials.push(await wallet.credentials.store(token, 'https://news.example'));
  }
  await wallet.removeIdentity(removed);

  const intent = { kind: 'publish', identityId: unpublished };
  const { fingerprint, price } = await wallet.writes.quote(intent);
  node.faults.dropRequest('iota_executeTransactionBlock', Infinity);
  const terms = { writeId: 'write', fingerprint, costLimit: price.cost.limit, sponsored: false };
  await wallet.writes.confirm(intent, terms);
  expect(await wallet.outbox.pending()).toHaveLength(1);

  const ids = [identityId, unpublished, keyOnly];
  const actions = [{ kind: 'remove' }, { kind: 'publish-draft' }];
  const params = {
    'identities.detail': ids.map((id) => ({ id })),
    'identities.consequences': ids.flatMap((id) => actions.map((action) => ({ id, action }))),
    'credentials.list': [{}, { search: 'member' }],
    'credentials.detail': credentials,
    'issuer.register': [{ did }],
  };
  return {
    wallet,
    paramsFor: (method) => params[method] ?? [{ id: 'write', networkId: methodId, text: '' }],
  };
}

describe('every collection that a handler reads is one that its query follows', async () => {
  const { wallet, paramsFor } = await walletInUse();

  test.each(following.filter((method) => !followingAll.includes(method)))('%s', async (method) => {
    const spies = [
      vi.spyOn(StagedTransaction.prototype, 'get'),
      vi.spyOn(StagedTransaction.prototype, 'list'),
      vi.spyOn(Vault.prototype, 'count'),
    ];
    // A new worker each time, so that nothing is answered from memory.
    for (const params of paramsFor(method)) await uiHandlers(wallet.restarted())[method](params);

    const read = new Set(spies.flatMap((spy) => spy.mock.calls.map(([{ name }]) => name)));
    expect([...read].filter((name) => !UI_QUERIES[method].includes(name))).toEqual([]);
    expect(read.size > 0).toBe(UI_QUERIES[method].length > 0);
  });
});
