import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { hasCode } from '../../src/base/errors.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import {
  addService,
  connectTangleOracle,
  FIRST_FRAGMENT,
  iota06,
} from '../oracles/iota-identity-0.6.ts';
import { loopbackFetch } from '../support/loopback.ts';
import {
  actor,
  addKey,
  create,
  method,
  newKey,
  newMethod,
  node,
  oracle,
  send,
  service,
  update,
} from '../support/tangle-interop.ts';
import { validUpdates } from '../support/updates.ts';

const SEEDED = { seed: 20220615, numRuns: 8, endOnFailure: true };
const SOME_DID = `did:iota:local:${'A'.repeat(44)}`;

// The second node takes the library's copies of our messages, which on the first would be rivals.
const otherNode = await startChrysalisNode();
afterAll(() => otherNode.close());
afterEach(() => void (node.autoConfirm = true));

const otherOracle = await connectTangleOracle(otherNode.network);

/** Both with what the method remembers of the chain and from cold. */
async function expectAgreement(did) {
  const { doc, meta, integrationMessageId, diffMessageId } = await oracle.resolve(did);
  const official = await oracle.history(did);
  const integrations = official.integrationChainData;

  for (const reader of [method, newMethod()]) {
    const { document, metadata, position } = await reader.resolve(did);
    expect(document).toEqual(doc);
    expect([metadata.created, metadata.updated]).toEqual([meta.created, meta.updated]);
    expect([position.integrationMessageId, position.diffMessageId]).toEqual([
      integrationMessageId,
      diffMessageId,
    ]);
  }

  // The library forgets the diffs, and their spam, of all but the last integration message.
  const { versions, spam } = await method.history(did);
  const positions = integrations.map((it) =>
    versions.findIndex(({ transactionId }) => transactionId === it.integrationMessageId),
  );
  expect(positions.map((at) => versions[at]?.document)).toEqual(integrations.map((it) => it.doc));
  expect(versions.slice(positions.at(-1), -1).map(({ transactionId }) => transactionId)).toEqual(
    official.diffChainData.map(({ previousMessageId }) => previousMessageId),
  );
  expect(versions.at(-1).document).toEqual(doc);
  return { doc, official, spam };
}

async function expectSameSpam(did, ids) {
  const { official, spam } = await expectAgreement(did);
  expect([...official.integrationChainSpam, ...official.diffChainSpam].sort()).toEqual(
    ids.toSorted(),
  );
  expect(spam.toSorted()).toEqual(ids.toSorted());
}

async function dataSize({ network }, id) {
  const response = await loopbackFetch(`${network.urls[0]}/api/v1/messages/${id}`);
  return (await response.json()).data.payload.data.length / 2;
}

async function expectLatestIsNoLarger(did) {
  const { integrationMessageId, diffMessageId } = await oracle.resolve(did);
  const { integrationChainData, diffChainData } = await oracle.history(did);
  const { doc, meta, proof } = integrationChainData.at(-1);
  const { client } = otherOracle;
  const copy = diffMessageId
    ? await client.publishDiff(
        integrationMessageId,
        iota06.DiffMessage.fromJSON(diffChainData.at(-1)),
      )
    : await client.publishDocument(iota06.Document.fromJSON({ doc, meta, proof }));

  const ours = await dataSize(node, diffMessageId ?? integrationMessageId);
  expect(ours).toBeLessThanOrEqual(await dataSize(otherNode, copy.messageId()));
}

/** Steps of a few updates each, and whether the step should be an integration message. */
const anySteps = fc
  .tuple(
    validUpdates(SOME_DID),
    fc.infiniteStream(fc.tuple(fc.integer({ min: 1, max: 2 }), fc.nat(3))),
  )
  .map(([updates, choices]) => {
    const steps = [];
    for (let taken = 0; taken < updates.length;) {
      const [size, die] = choices.next().value;
      steps.push({ updates: updates.slice(taken, taken + size), whole: die === 0 });
      taken += size;
    }
    return steps;
  });

/** The Tangle has no P-256 keys, and without them some of the later updates do not apply. */
function applicable(document, updates) {
  const renamed = JSON.parse(JSON.stringify(updates).replaceAll(SOME_DID, document.id));
  const kept = [];
  for (const next of renamed.filter(({ publicKeyJwk }) => publicKeyJwk?.crv !== 'P-256')) {
    try {
      applyUpdates(document, [...kept, next]);
      kept.push(next);
    } catch (error) {
      if (!hasCode(error, 'invalid-update')) throw error;
    }
  }
  return kept;
}

describe('what the library publishes', () => {
  test.each([true, false])(
    'resolves alike from creation to deactivation (Brotli: %s)',
    async (compress) => {
      const publisher = await connectTangleOracle(node.network, { compress });
      const identity = await publisher.create({ seed: newKey().secret });
      const steps = [
        () => identity.diff(addService('a')),
        () => identity.update(addService('b')),
        () => identity.rotate('sign-1'),
        () =>
          identity.diff((document) => document.setPropertyUnchecked('x', { 'a b': 1, a: [null] })),
        () => identity.diff((document) => void document.removeService(document.service()[0].id())),
      ];
      for (const step of steps) {
        await step();
        expect((await expectAgreement(identity.did)).doc).toEqual(identity.document.toJSON().doc);
      }
      expect((await method.resolve(identity.did)).position.versionId).toBe('3.2');

      await identity.update(() => ({ id: identity.did }));
      expect((await oracle.resolve(identity.did)).doc).toEqual({ id: identity.did });
      expect(await method.resolve(identity.did)).toMatchObject({ metadata: { deactivated: true } });
    },
  );

  test('has the same spam: junk, a retired key and the losers of forks', async () => {
    const [first, second] = [newKey(), newKey()];
    const identity = await oracle.create({ seed: first.secret });
    const { did } = identity;
    const thief = await oracle.adopt(did, first.secret, FIRST_FRAGMENT);
    thief.integrationMessageId = await identity.rotate('sign-1', second.secret);
    const spam = [await thief.update(addService('stolen'))];

    for (const write of ['update', 'diff']) {
      const rival = await oracle.adopt(did, second.secret, 'sign-1');
      node.autoConfirm = false;
      spam.push(await rival[write](addService(`lost-${write}`)));
      node.milestone([await identity[write](addService(`won-${write}`))]);
      node.milestone();
    }
    const indexes = [
      identity.document.integrationIndex(),
      iota06.Document.diffIndex(identity.integrationMessageId),
    ];
    for (const index of indexes) {
      spam.push((await oracle.client.publishJSON(index, { junk: true })).messageId());
    }
    await expectSameSpam(did, spam);
  });

  test('follows a rival that is confirmed before a message already seen', async () => {
    const { secret } = newKey();
    const identity = await oracle.create({ seed: secret });
    const rival = await oracle.adopt(identity.did, secret, FIRST_FRAGMENT);
    node.autoConfirm = false;
    const displaced = await identity.update(addService('early'));
    await expectSameSpam(identity.did, []);

    node.milestone([await rival.update(addService('late'))]);
    await expectSameSpam(identity.did, [displaced]);
  });

  test('resolves alike after any updates, also where it writes a diff that it refuses', async () => {
    const property = fc.asyncProperty(anySteps, async (steps) => {
      const { secret } = newKey();
      const { did } = await oracle.create({ seed: secret });
      for (const { updates, whole } of steps) {
        const identity = await oracle.adopt(did, secret, FIRST_FRAGMENT);
        const { doc } = identity.document.toJSON();
        const next = method.profile.normalize(applyUpdates(doc, applicable(doc, updates)));
        await identity[whole ? 'update' : 'diff'](() => next);
        expect((await method.resolve(did)).document).toEqual((await oracle.resolve(did)).doc);
      }
      const { official, spam } = await expectAgreement(did);
      expect(spam).toEqual(expect.arrayContaining(official.diffChainSpam));
    });
    await fc.assert(property, SEEDED);
  });
});

describe('what we publish', () => {
  test('the library resolves alike and builds on, from creation to deactivation', async () => {
    const { did } = await create(['a', 'b', 'c', 'd', 'e', 'f'].map((name) => service(name)));
    const successor = newKey();
    await update(did, [addKey('key-1', successor), { kind: 'deleteMethod', fragment: 'key-0' }]);
    const document = await update(did, [service('shop')]);
    const { doc, official } = await expectAgreement(did);
    expect(doc).toEqual(document);
    expect([official.integrationChainData.length, official.diffChainData.length]).toEqual([2, 1]);

    await (await oracle.adopt(did, successor.secret, 'key-1')).diff(addService('theirs'));
    await update(did, [service('ours')]);
    await expectSameSpam(did, []);

    await send(method.lifecycle.deactivate(did, actor));
    expect((await oracle.resolve(did)).doc).toEqual({ id: did });
  });

  test.each([0, 3, 20])(
    'with %i more keys is no larger than what the library writes',
    async (count) => {
      const more = Array.from({ length: count }, (_, index) => [
        addKey(`more-${index}`, newKey(), ['authentication']),
        service(`site-${index}`),
      ]);
      await expectLatestIsNoLarger((await create(more.flat())).did);
    },
  );

  test('the library reads as it was meant after any updates, and never writes smaller', async () => {
    let diffs = 0;
    const property = fc.asyncProperty(anySteps, async (steps) => {
      const { did } = await create();
      for (const step of steps) {
        const updates = applicable((await method.resolve(did)).document, step.updates);
        if (updates.length === 0) continue;

        const document = await update(did, updates, step.whole);
        const { doc, diffMessageId } = await oracle.resolve(did);
        expect(doc).toEqual(document);
        await expectLatestIsNoLarger(did);
        if (diffMessageId) diffs += 1;
      }
      await expectSameSpam(did, []);
    });
    await fc.assert(property, SEEDED);
    expect(diffs).toBeGreaterThan(SEEDED.numRuns);
  });
});
