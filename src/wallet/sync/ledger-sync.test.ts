import { afterAll, afterEach, expect, test } from 'vitest';
import { connectOracle } from '../../../test/oracles/iota-identity.ts';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import { fundedWallet, newWallet, publishIdentity } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { MINUTE } from '../../base/time.ts';
import { PLACEHOLDER_DID } from '../../did/did.ts';
import { packDocument } from '../../methods/iota/packed-document.ts';
import { PUBLIC_NETWORKS } from '../../methods/presets.ts';

const node = await startRebasedNode();
const stranger = await (await connectOracle(node.network)).actor();
afterEach(() => node.faults.clear());
afterAll(() => node.close());

const texts = async (wallet) => (await wallet.notices.list()).map(({ text }) => text);

async function requestsDuring(work) {
  node.requests.length = 0;
  await work();
  return [...node.requests];
}

test('a network that is not in use is never contacted', async () => {
  const asked = [];
  const wallet = await newWallet({
    networks: PUBLIC_NETWORKS,
    fetch: async (url) => void asked.push(url),
  });
  await wallet.identities.create({ name: 'Draft', methodId: 'rebased:6364aad5' });
  await wallet.sites.signIn('https://site.example', 'n');
  await wallet.views.list();
  await wallet.catchUp({ force: true });
  expect(asked).toEqual([]);
});

test('watched DIDs are checked in batches, and a broken round goes on where it stopped', async () => {
  let batchesUntilOutage = Infinity;
  const fetch = (url, init) => {
    if (init.body.includes('multiGetObjects') && batchesUntilOutage-- <= 0) throw new Error('down');
    return loopbackFetch(url, init);
  };
  const wallet = await newWallet({ networks: [node.network], fetch });
  const packed = packDocument({ document: { id: PLACEHOLDER_DID }, metadata: {} }, 1000);
  const ids = Array.from({ length: 60 }, () => node.seedAlias(packed)).sort();
  for (const id of ids) await wallet.identities.watch(`did:iota:${node.network.chainId}:${id}`);

  const quiet = await requestsDuring(() => wallet.sync.run());
  expect(quiet.map(({ method, params }) => [method, params[0].length])).toEqual([
    ['iota_multiGetObjects', 50],
    ['iota_multiGetObjects', 10],
  ]);

  batchesUntilOutage = 1;
  await wallet.sync.run();
  batchesUntilOutage = Infinity;
  const [watched] = await wallet.views.list();
  expect((await wallet.views.detail(watched.id)).freshness.stale).toBe(true);
  expect(await requestsDuring(() => wallet.sync.run()), 'backs off').toEqual([]);

  wallet.time.offset += 3 * MINUTE;
  const resumed = await requestsDuring(() => wallet.restarted().sync.run());
  expect(resumed.find(({ method }) => method === 'iota_multiGetObjects').params[0][0]).toBe(
    ids[50],
  );
  expect((await wallet.views.detail(watched.id)).freshness.stale).toBe(false);
});

test('a change is reported once, even when the first attempt to read it fails', async () => {
  const wallet = await newWallet({ networks: [node.network] });
  const did = await stranger.createDid();
  await wallet.identities.rename(await wallet.identities.watch(did), 'Bank');
  await stranger.addService(did, { fragment: 's', type: 'T', endpoint: 'https://x.example/' });

  node.faults.dropRequest('iota_getObject');
  await wallet.sync.run();
  expect(await texts(wallet)).toEqual([]);
  await wallet.sync.run({ force: true });
  expect(await texts(wallet)).toEqual(['“Bank” was changed.']);

  await wallet.notices.dismiss((await wallet.notices.list())[0].id);
  await wallet.sync.run({ force: true });
  expect(await texts(wallet)).toEqual([]);
});

test('each payment is reported once, across pages and after pruning', async () => {
  const wallet = await fundedWallet(node);
  await publishIdentity(wallet);
  for (const nanos of [1n, 2n, 3n]) node.fund(wallet.address, nanos);
  node.faults.pageSize(2);
  await wallet.sync.run();
  const amounts = async () =>
    (await texts(wallet)).map((text) => /received (\S+)/.exec(text)[1]).sort();
  expect(await amounts()).toEqual(['0.000000001', '0.000000002', '0.000000003', '10']);

  for (const { id } of await wallet.notices.list()) await wallet.notices.dismiss(id);
  node.prune();
  node.fund(wallet.address, 4n);
  await wallet.sync.run();
  expect(await amounts()).toEqual(['0.000000004']);
});

test('a DID under our control is found with its keys, until the person removes it', async () => {
  const first = await fundedWallet(node);
  const { did } = await publishIdentity(first);

  const restored = await fundedWallet(node, { phrase: first.phrase });
  await restored.sync.run();
  const [found] = await restored.views.list();
  expect(found).toMatchObject({ did, watched: false, canSignIn: true });

  await restored.removeIdentity(found.id);
  await restored.sync.run();
  expect(await restored.views.list()).toEqual([]);
});
