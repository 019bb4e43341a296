import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  addService,
  connectTangleOracle,
  type TangleOracle,
} from '../../../test/oracles/iota-identity-0.6.ts';
import { type ChrysalisNode, startChrysalisNode } from './index.ts';

let node: ChrysalisNode;
let oracle: TangleOracle;

beforeAll(async () => {
  node = await startChrysalisNode();
  oracle = await connectTangleOracle(node.network);
});
afterAll(() => node.close());

test('the library creates, updates, rotates, diffs and resolves', async () => {
  const identity = await oracle.create();
  await identity.update(addService('a'));
  const integrationMessageId = await identity.rotate('sign-1');
  const diffMessageId = await identity.diff(addService('b'));

  const { doc } = identity.document.toJSON();
  expect(doc.service).toHaveLength(2);
  expect(await oracle.resolve(identity.did)).toMatchObject({
    doc,
    integrationMessageId,
    diffMessageId,
  });
  expect((await oracle.history(identity.did)).integrationChainData).toHaveLength(3);
});

test('the library settles a fork by milestone', async () => {
  const identity = await oracle.create();
  const rival = await oracle.adopt(identity.did, identity.key.private(), identity.fragment);
  node.autoConfirm = false;
  const ids = [await identity.update(addService('a')), await rival.update(addService('b'))];
  node.autoConfirm = true;

  const [loser, winner] = ids.sort();
  node.milestone([winner]);
  node.milestone();
  expect((await oracle.resolve(identity.did)).integrationMessageId).toBe(winner);
  expect((await oracle.history(identity.did)).integrationChainSpam).toEqual([loser]);
});

test('the library validates its credentials until it revokes them', async () => {
  const [issuer, holder] = [await oracle.create(), await oracle.create()];
  await issuer.revoke([]);
  const credential = issuer.signCredential({
    subject: holder.did,
    extra: { credentialStatus: issuer.statusEntry(5) },
  });
  const proof = { challenge: 'n', domain: 'https://site.example' };
  const presentation = holder.signPresentation([credential], proof);

  await oracle.validatePresentation(presentation, proof);
  await expect(oracle.validatePresentation(presentation, { challenge: 'm' })).rejects.toThrow();
  await issuer.revoke([5]);
  await expect(oracle.validateCredential(credential)).rejects.toThrow(/revoked/);
});

test('a node without remote work takes only what the library mined itself', async () => {
  node.remotePow = false;
  await expect(oracle.create()).rejects.toThrow(/proof of work is not enabled/);

  const miner = await connectTangleOracle(node.network, { localPow: true });
  const { did, integrationMessageId } = await miner.create();
  expect(await oracle.resolve(did)).toMatchObject({ integrationMessageId });
});
