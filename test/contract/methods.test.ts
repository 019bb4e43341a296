import { afterAll, expect } from 'vitest';
import { guardedFetch } from '../../src/base/guarded-fetch.ts';
import { connectTo } from '../../src/methods/index.ts';
import { didJwk } from '../../src/methods/jwk/did-jwk.ts';
import { didKey } from '../../src/methods/key/did-key.ts';
import { didWeb } from '../../src/methods/web/did-web.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import { startEthrNode } from '../../tools/sandbox/ethr/index.ts';
import { startNovaNode } from '../../tools/sandbox/nova/index.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { startStardustNode } from '../../tools/sandbox/stardust/index.ts';
import { newIssuer } from '../support/issuer.ts';
import { environment } from '../support/loopback.ts';
import { startWebsite } from '../support/web.ts';
import { describeDidMethod } from './did-method.ts';
import { describeLedger } from './ledger.ts';

async function started(starting) {
  const server = await starting;
  afterAll(() => server.close());
  return server;
}

async function subjectOn(node, { grant, sponsored = false } = {}) {
  const { ledger, method } = await connectTo(node.network, environment);

  async function newActor() {
    const account = newIssuer(ledger.funds?.curve);
    const address = ledger.funds?.addressOf(account.publicJwk);
    if (address) {
      await node.fund(address, grant);
      // An indexer shows the funds a moment later.
      await expect.poll(() => ledger.funds.balanceOf(address), { timeout: 20_000 }).not.toBe('0');
    }
    return { account, sponsored };
  }
  return { network: node.network, ledger, method, newActor };
}

const website = await started(startWebsite());
describeDidMethod('did:web', {
  method: didWeb(guardedFetch(environment.fetch, { allowedHosts: ['127.0.0.1'] })),
  host: {
    address: website.url,
    serve: (url, document) => (website.pages[new URL(url).pathname] = document),
  },
});
describeDidMethod('did:key', { method: didKey });
describeDidMethod('did:jwk', { method: didJwk });

const indexer = await started(startRebasedNode({ indexer: { lagMs: 100 } }));
const LEDGERS = {
  Rebased: await subjectOn(await started(startRebasedNode())),
  'a Rebased indexer': await subjectOn(indexer),
  Stardust: await subjectOn(await started(startStardustNode()), { grant: 1_000_000n }),
  'IOTA 2.0': await subjectOn(await started(startNovaNode()), { grant: 1_000_000n }),
  'the Tangle': await subjectOn(await started(startChrysalisNode())),
  Ethereum: await subjectOn(await started(startEthrNode())),
};

for (const [name, subject] of Object.entries(LEDGERS)) {
  describeLedger(name, subject);
  if (subject.method) describeDidMethod(`did:${subject.method.name} on ${name}`, subject);
}
describeDidMethod(
  'did:iota on a Rebased indexer, sponsored',
  await subjectOn(indexer, { sponsored: true }),
);
