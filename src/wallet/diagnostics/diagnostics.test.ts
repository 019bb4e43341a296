import { afterAll, expect, test } from 'vitest';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import { rewriting } from '../../../test/support/utxo.ts';
import { fundedWallet, newWallet, publishIdentity } from '../../../test/support/wallet.ts';
import { startSandbox } from '../../../tools/sandbox/index.ts';
import { Metrics } from '../../base/metrics.ts';
import { networkIdOf } from '../../methods/networks.ts';

const sandbox = await startSandbox();
afterAll(() => sandbox.close());

const SERIES = /^[a-z_]+(\{([a-z]+="([^"\\\n]|\\[\\"n])*",?)+\})? \d+(\.\d+)?$/;

function seriesIn(text) {
  const lines = text.trimEnd().split('\n');
  const series = lines.filter((line) => !/^# (HELP|TYPE) /.test(line));
  expect(series.filter((line) => !SERIES.test(line))).toEqual([]);
  return Object.fromEntries(series.map((line) => line.split(/ (?=\S+$)/)));
}

test('the text format has sums, counts, the latest gauge and escaped labels', () => {
  const metrics = new Metrics({
    jobs: { type: 'summary', help: 'Jobs.' },
    depth: { type: 'gauge', help: 'Depth.' },
  });
  for (const value of [0.25, 2]) {
    metrics.observe('jobs', { name: 'a "b"\n\\' }, value);
    metrics.add({ name: 'depth', labels: {}, value });
  }
  expect(metrics.asText().split('\n')).toEqual([
    '# HELP jobs Jobs.',
    '# TYPE jobs summary',
    String.raw`jobs_sum{name="a \"b\"\n\\"} 2.250000`,
    String.raw`jobs_count{name="a \"b\"\n\\"} 2`,
    '# HELP depth Depth.',
    '# TYPE depth gauge',
    'depth 2',
    '',
  ]);
});

test('the figures outlive the worker, and name nothing of the person’s', async () => {
  const node = sandbox.rebased;
  const wallet = await fundedWallet(node, { networks: [{ ...node.network, name: 'my-secret' }] });
  const { identityId, did } = await publishIdentity(wallet);
  await wallet.monitor.timeTask('identities.list', () => wallet.views.list());
  await wallet.credentials.store(await issueJwt(newIssuer()), 'https://site.example');
  node.faults.dropRequest('iota_executeTransactionBlock', Infinity);
  await wallet.writes.quoteAndConfirm({ kind: 'deactivate', identityId });
  node.faults.dropRequest('*', Infinity);
  await wallet.outbox.resume();
  node.faults.clear();
  await wallet.monitor.save();

  const { text, networks } = await wallet.restarted().diagnostics();
  expect(seriesIn(text)).toMatchObject({
    tessera_outbox_depth: '1',
    tessera_worker_starts_total: '2',
    'tessera_task_seconds_count{outcome="ok",task="identities.list"}': '1',
    'tessera_node_request_seconds_count{ledger="rebased",outcome="failed"}': '3',
    'tessera_cache_lookups_total{cache="chain-state",result="hit"}': expect.any(String),
    'tessera_node_up{ledger="rebased",network="1",node="1"}': '0',
  });
  expect(networks).toMatchObject([{ name: 'my-secret', nodes: [{ contact: { isUp: false } }] }]);
  for (const secret of [did.slice(-20), 'site.example', 'gold', 'my-secret', '127.0.0.1']) {
    expect(text).not.toContain(secret);
  }
});

test.each(sandbox.networks)(
  'a $ledger node is contacted only when it is checked',
  async (network) => {
    const id = networkIdOf(network);
    const wallet = await newWallet({ networks: [network] });
    const contact = async () => (await wallet.diagnostics()).networks[0].nodes[0].contact;
    expect(await contact()).toBeUndefined();
    expect(await wallet.checkNodes(id)).toEqual([null]);
    expect(await contact()).toMatchObject({ isUp: true });

    const confused = await newWallet({ networks: [network], fetch: rewriting(/./, () => ({})) });
    expect(await confused.checkNodes(id)).toEqual([
      'The server does not answer as such a node does.',
    ]);
  },
);

test('a check tells another network and a node out of sync from a sound one', async () => {
  async function problemWith(network, fetch = loopbackFetch) {
    const wallet = await newWallet({ networks: [network], fetch });
    return (await wallet.checkNodes(networkIdOf(network)))[0];
  }
  const { network } = sandbox.stardust;
  const lagging = rewriting(/info/, (json) => ({ ...json, status: { isHealthy: false } }));
  expect(await problemWith({ ...network, name: 'rms' })).toBe('The node serves another network.');
  expect(await problemWith(network, lagging)).toBe('The node says that it is not in sync.');
});

test('each port of the sandbox serves its own metrics', async () => {
  const metricsAt = async (url) => seriesIn(await (await loopbackFetch(`${url}/metrics`)).text());
  const urls = [sandbox.demoUrl, ...sandbox.networks.map(({ urls: [url] }) => url)];
  for (const url of urls)
    expect(await metricsAt(url)).toHaveProperty('tessera_sandbox_open_requests');

  const [url] = sandbox.stardust.network.urls;
  await loopbackFetch(`${url}/api/core/v2/tips`);
  expect(await metricsAt(url)).toMatchObject({
    'tessera_sandbox_request_seconds_count{request="tips",status="200"}': '1',
  });
});
