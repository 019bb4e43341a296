import assert from 'node:assert/strict';
import type { Fetch } from '../../src/base/http.ts';
import { parseDid } from '../../src/did/did.ts';
import type { DidMethod } from '../../src/did/method.ts';
import { connectChrysalis } from '../../src/methods/iota/chrysalis/chrysalis-method.ts';
import { inParallel } from '../../src/base/in-parallel.ts';
import { connectTangleOracle } from '../../test/oracles/iota-identity-0.6.ts';
import type { ChrysalisNetwork } from '../sandbox/chrysalis/index.ts';
import { withSandboxNode } from './sandbox-node.ts';
import { type Table, verdict } from './table.ts';
import { medians } from './timing.ts';

const LENGTH = 900;

export function tangleResolution(): Promise<Table[]> {
  return withSandboxNode('chrysalis', async (network) => [
    {
      title: 'Tangle: resolving, median milliseconds',
      columns: [
        'Chain',
        '0.6.0',
        'Tessera',
        'Fetching alone',
        'Requests',
        'Times as fast',
        'Target',
      ],
      rows: [...(await rowsFor(network, 'update')), ...(await rowsFor(network, 'diff'))],
    },
  ]);
}

async function rowsFor(network: ChrysalisNetwork, kind: 'update' | 'diff'): Promise<Table['rows']> {
  const oracle = await connectTangleOracle(network);
  const identity = await oracle.create();
  const did = parseDid(identity.did);
  const ids: string[] = [];
  for (let step = 1; step <= LENGTH; step++) {
    const serviceEndpoint = `https://example.org/${step}`;
    const service = [{ id: `${did}#site`, type: 'LinkedDomains', serviceEndpoint }];
    ids.push(await identity[kind]((it) => ({ ...(it.toJSON() as { doc: object }).doc, service })));
  }

  let requests = 0;
  const counting: Fetch = (url, init) => {
    requests++;
    return fetch(url, init);
  };
  const fresh = (): DidMethod =>
    connectChrysalis(network, { fetch: counting, clock: Date.now }).method;
  const warm = fresh();
  const { doc } = await oracle.resolve(did);
  const checkedRequests = async (): Promise<number> => {
    requests = 0;
    assert.deepEqual((await warm.resolve(did)).document, doc);
    return requests;
  };
  const counts = { cold: await checkedRequests(), refresh: await checkedRequests() };

  // The library keeps nothing between calls, so its one figure stands for both rows.
  const times = await medians({
    official: () => oracle.client.resolve(did),
    cold: () => fresh().resolve(did),
    refresh: () => warm.resolve(did),
    // What no client that uses `fetch` can beat: the messages, fetched and not looked at.
    floor: () =>
      inParallel(ids, async (id) =>
        (await fetch(`${network.urls[0]}/api/v1/messages/${id}/raw`)).arrayBuffer(),
      ),
  });
  return (['cold', 'refresh'] as const).map((row) => {
    const ratio = times.official / times[row];
    return [
      `${LENGTH} ${kind}s, ${row}`,
      times.official.toFixed(0),
      times[row].toFixed(1),
      row === 'cold' ? times.floor.toFixed(0) : '',
      counts[row],
      ratio.toFixed(2),
      row === 'cold'
        ? verdict('1.5', ratio >= 1.5)
        : verdict('20, in 3 requests', ratio >= 20 && counts.refresh <= 3),
    ];
  });
}
