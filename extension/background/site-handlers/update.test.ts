import { afterAll, expect, test } from 'vitest';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import { fundedWallet, publishIdentity, service } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { updateHandler } from './update.ts';

const node = await startRebasedNode({ indexer: {} });
afterAll(() => node.close());

test('a site hears of a sponsored update that the indexer shows a moment late', async () => {
  let lateLooks = Infinity;
  function fetch(url, init) {
    if (url.endsWith('execute_tx')) lateLooks = 6;
    if (init.body.includes('multiGetObjects') && lateLooks-- === 0) node.indexer.catchUp();
    return loopbackFetch(url, init);
  }
  const wallet = await fundedWallet(node, { fetch });
  const { identityId, did } = await publishIdentity(wallet);
  const asked = { origin: 'https://site.example', params: { updates: [service('a')] } };
  await wallet.sites.connect(asked.origin, identityId);

  const handler = updateHandler(wallet);
  const { intent } = await handler.review(asked);
  const { fingerprint } = await wallet.writes.quote(intent, true);
  const terms = { writeId: 'late', fingerprint, costLimit: '0', sponsored: true };
  node.indexer.hold();
  expect(await handler.carryOut(asked, { terms })).toEqual({ did, versionId: expect.any(String) });
});
