import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { connectOracle } from '../../../test/oracles/iota-identity.ts';
import { publishedIdentity, sharedIdentity } from '../../../test/support/rebased-identity.ts';
import { validUpdates } from '../../../test/support/updates.ts';
import { coded, fragments, service } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { hasCode } from '../../base/errors.ts';
import { publicJwkOf } from '../../crypto/private-key.ts';

const node = await startRebasedNode();
const oracle = await connectOracle(node.network);
afterAll(() => node.close());

const servicesOf = async (did) => fragments((await oracle.resolve(did)).doc.service);

test('the builder queues, or publishes at once and leaves the draft alone', async () => {
  const { wallet, did, detail } = await publishedIdentity(node);
  await wallet.updateIdentity(did).createService(service('later')).enqueue();
  await wallet.updateIdentity(did).createService(service('a')).createService(service('b')).apply();

  expect(await servicesOf(did)).toEqual(['a', 'b']);
  expect(fragments((await detail()).document.service)).toEqual(['a', 'b', 'later']);
});

test('the builder has a step for each kind of update', async () => {
  const { wallet, did } = await publishedIdentity(node);
  const publicKeyJwk = publicJwkOf({ curve: 'Ed25519', secret: new Uint8Array(32).fill(7) });
  const parent = did.replace(/.{4}$/, 'beef');

  await wallet
    .updateIdentity(did)
    .createMethod({ fragment: 'key-2', publicKeyJwk, relationships: ['authentication'] })
    .attachRelationships({ fragment: 'key-2', relationships: ['capabilityDelegation'] })
    .detachRelationships({ fragment: 'key-2', relationships: ['authentication'] })
    .deleteMethod({ fragment: 'key-1' })
    .createService({ fragment: 'old', type: 'T', serviceEndpoint: 'https://old.example/' })
    .createService({ fragment: 'new', type: 'T', serviceEndpoint: 'https://new.example/' })
    .deleteService({ fragment: 'old' })
    .setController({ controllers: [parent] })
    .setAlsoKnownAs({ alsoKnownAs: ['https://me.example/'] })
    .apply();

  const { doc } = await oracle.resolve(did);
  expect(fragments(doc.verificationMethod)).toEqual(['key-2']);
  expect(fragments(doc.capabilityDelegation)).toEqual(['key-2']);
  expect(fragments(doc.authentication)).toEqual([]);
  expect(fragments(doc.service)).toEqual(['new']);
  expect(doc).toMatchObject({ controller: parent, alsoKnownAs: ['https://me.example/'] });
});

test('one write for a list gives the document that one write for each gives', async () => {
  const [updates] = fc.sample(validUpdates('did:iota:0x'.padEnd(75, '7')), {
    seed: 3,
    numRuns: 1,
  });
  const usable = updates.filter(({ fragment }) => fragment !== 'key-1');
  const [batched, single] = [await publishedIdentity(node), await publishedIdentity(node)];

  await batched.write({ kind: 'update', updates: usable });
  for (const update of usable) {
    await single.write({ kind: 'update', updates: [update] }).catch((error) => {
      if (!hasCode(error, 'invalid-update') || !/already says/.test(error.message)) throw error;
    });
  }

  const text = async ({ did }) =>
    JSON.stringify((await oracle.resolve(did)).doc).replaceAll(did, 'DID');
  const withoutOwnKey = (json) => json.replace(/"publicKeyJwk":\{[^}]*\}/, '');
  expect(usable.length).toBeGreaterThan(3);
  expect(withoutOwnKey(await text(batched))).toBe(withoutOwnKey(await text(single)));
});

test('the largest document that a draft takes is one that the ledger takes', async () => {
  const { wallet, identityId, write } = await publishedIdentity(node);
  const ofLength = (length) => ({
    ...service('big'),
    serviceEndpoint: 'https://x.example/'.padEnd(length, 'a'),
  });
  const refusal = await wallet.drafts
    .enqueue(identityId, [ofLength(16_384)])
    .catch((error) => error);
  const [size, limit] = refusal.message.match(/\d+/g).map(Number);

  const fitting = 16_384 - (size - limit);
  await expect(wallet.drafts.enqueue(identityId, [ofLength(fitting + 1)])).rejects.toMatchObject({
    code: 'too-large',
  });
  await wallet.drafts.enqueue(identityId, [ofLength(fitting)]);
  expect((await write({ kind: 'publish' })).outcome.status).toBe('confirmed');
});

test('a step that a later one needs cannot be undone', async () => {
  const { wallet, identityId, detail } = await publishedIdentity(node);
  await wallet.drafts.addKey(identityId, { fragment: 'k', curve: 'P-256', relationships: [] });
  await wallet.drafts.enqueue(identityId, [
    { kind: 'attachRelationships', fragment: 'k', relationships: ['keyAgreement'] },
  ]);
  const [first, second] = (await detail()).steps;

  await expect(wallet.drafts.undo(identityId, first.id)).rejects.toThrow(
    'A later change needs this one.',
  );
  await wallet.drafts.undo(identityId, second.id);
  await wallet.drafts.undo(identityId, first.id);
  expect(await wallet.drafts.count()).toBe(0);
});

test('a step that collides with a change from elsewhere stops the write', async () => {
  const { wallet, identityId, did, write, detail, addTheirs } = await sharedIdentity(node, oracle);
  await wallet.drafts.enqueue(identityId, [service('same')]);
  await wallet.drafts.enqueue(identityId, [service('fine')]);
  await addTheirs('same');

  await expect(write({ kind: 'publish' })).rejects.toMatchObject(
    coded('conflict', 'no longer fits'),
  );
  await wallet.drafts.undo(identityId, (await detail()).steps.find(({ problem }) => problem).id);
  await write({ kind: 'publish' });
  expect(await servicesOf(did)).toEqual(['same', 'fine']);
});

test('an inserted key signs, and is marked as beyond the phrase', async () => {
  const { wallet, identityId, write, detail } = await publishedIdentity(node);
  const key = { fragment: 'mine', curve: 'Ed25519', relationships: ['authentication'] };
  await wallet.drafts.addKey(identityId, { ...key, privateKey: '11'.repeat(32) });
  await write({ kind: 'publish' });

  expect((await detail()).keys.map(({ origin }) => origin)).toEqual(['derived', 'inserted']);
  const { token } = await wallet.sites.signIn('https://site.example', 'n', identityId);
  expect(JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).kid).toMatch(/#mine$/);
});
