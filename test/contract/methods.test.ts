import { afterAll } from 'vitest';
import { guardedFetch } from '../../src/base/guarded-fetch.ts';
import { connectEthr } from '../../src/methods/ethr/ethr-method.ts';
import { connectRebased } from '../../src/methods/iota/rebased/rebased-method.ts';
import { connectStardust } from '../../src/methods/iota/stardust/stardust-method.ts';
import { didJwk } from '../../src/methods/jwk/did-jwk.ts';
import { didKey } from '../../src/methods/key/did-key.ts';
import { didWeb } from '../../src/methods/web/did-web.ts';
import { startEthrNode } from '../../tools/sandbox/ethr/index.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { startStardustNode } from '../../tools/sandbox/stardust/index.ts';
import { newIssuer } from '../support/issuer.ts';
import { environment } from '../support/loopback.ts';
import { startWebsite } from '../support/web.ts';
import { describeDidMethod } from './did-method.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

const indexer = await startRebasedNode({ indexer: { lagMs: 100 } });
afterAll(() => indexer.close());

function onRebased({ network, fund }, sponsored = false) {
  const method = connectRebased(network, environment).method;
  const actors = [newIssuer(), newIssuer()].map((account) => ({ account, sponsored }));
  for (const { account } of actors)
    fund(method.lifecycle.ledger.funds.addressOf(account.publicJwk));
  return { method, actors };
}

const stardustNode = await startStardustNode();
afterAll(() => stardustNode.close());

const stardust = connectStardust(stardustNode.network, environment).method;
const stardustActor = () => {
  const account = newIssuer();
  stardustNode.fund(stardust.lifecycle.ledger.funds.addressOf(account.publicJwk), 1_000_000n);
  return { account, sponsored: false };
};

const chain = await startEthrNode();
afterAll(() => chain.close());

const ethr = connectEthr(chain.network, environment).method;
const ethrActor = async () => {
  const account = newIssuer('secp256k1');
  await chain.fund(ethr.lifecycle.ledger.funds.addressOf(account.publicJwk));
  return { account, sponsored: false };
};
const ethrActors = [await ethrActor(), await ethrActor()];

const website = await startWebsite();
afterAll(() => website.close());

describeDidMethod('did:web', {
  method: didWeb(guardedFetch(environment.fetch, { allowedHosts: ['127.0.0.1'] })),
  host: {
    address: website.url,
    serve: (url, document) => (website.pages[new URL(url).pathname] = document),
  },
});
describeDidMethod('did:key', { method: didKey });
describeDidMethod('did:jwk', { method: didJwk });
describeDidMethod('did:iota on Rebased', onRebased(node));
describeDidMethod('did:iota on a Rebased indexer', onRebased(indexer));
describeDidMethod('did:iota on a Rebased indexer, sponsored', onRebased(indexer, true));
describeDidMethod('did:iota on Stardust', {
  method: stardust,
  actors: [stardustActor(), stardustActor()],
});
describeDidMethod('did:ethr', { method: ethr, actors: ethrActors });
