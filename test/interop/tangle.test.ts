import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { hasCode } from '../../src/base/errors.ts';
import { issue } from '../../src/credentials/issue.ts';
import { FORMATS, parseCredential } from '../../src/credentials/formats.ts';
import { bitmapStatusEntry, encodeBitmap } from '../../src/credentials/status/revocation-bitmap.ts';
import { verifySigned } from '../../src/credentials/verify.ts';
import { reasonsFor } from '../../src/credentials/checks.ts';
import { signerOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { toResolutionResult } from '../../src/did/resolver.ts';
import { ChrysalisMethod } from '../../src/methods/iota/chrysalis/chrysalis-method.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import {
  addService,
  connectTangleOracle,
  FIRST_FRAGMENT,
  iota06,
} from '../oracles/iota-identity-0.6.ts';
import { environment, loopbackFetch } from '../support/loopback.ts';
import { validUpdates } from '../support/updates.ts';

const SEEDED = { seed: 20220615, numRuns: 8, endOnFailure: true };
const SOME_DID = `did:iota:local:${'A'.repeat(44)}`;

// The second node takes the library's copies of our messages, which on the first would be rivals.
const [node, otherNode] = [await startChrysalisNode(), await startChrysalisNode()];
afterAll(() => Promise.all([node.close(), otherNode.close()]));
afterEach(() => void (node.autoConfirm = true));

const oracle = await connectTangleOracle(node.network);
const otherOracle = await connectTangleOracle(otherNode.network);
const newMethod = () => new ChrysalisMethod(node.network, environment);
const method = newMethod();

const heldKeys = [];

/** Counted and not random, so that a failure can be run again. */
function newKey() {
  const secret = new Uint8Array(32).fill(heldKeys.length, 16);
  const key = { ...signerOf({ curve: 'Ed25519', secret }), secret };
  heldKeys.push(key);
  return key;
}

const actor = {
  account: newKey(),
  sponsored: false,
  keyFor: async (entry) => heldKeys.find((key) => key.publicJwk.x === publicKeyOf(entry).x),
};

const addKey = (fragment, { publicJwk }, relationships = ['capabilityInvocation']) => ({
  kind: 'createMethod',
  fragment,
  publicKeyJwk: publicJwk,
  relationships,
});
const service = (
  fragment,
  serviceEndpoint = `https://${fragment}.example`,
  type = 'LinkedDomains',
) => ({ kind: 'createService', fragment, type, serviceEndpoint });

async function send(prepared) {
  const outcome = await method.ledger.submit(await (await prepared).sign());
  expect(outcome).toMatchObject({ status: 'confirmed' });
  return outcome;
}

async function create(updates = []) {
  const key = newKey();
  const uses = ['capabilityInvocation', 'assertionMethod', 'authentication'];
  const draft = applyUpdates({ id: PLACEHOLDER_DID }, [addKey('key-0', key, uses), ...updates]);
  const { did } = await send(method.create(method.normalize(draft), actor));
  return { ...key, did, kid: `${did}#key-0` };
}

/** Returns the document that the write was meant to give. */
async function update(did, updates, wholeDocument = false) {
  const current = await method.resolve(did);
  const document = method.normalize(applyUpdates(current.document, updates));
  await send(method.publish(current, document, { ...actor, wholeDocument }));
  return document;
}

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
        const next = method.normalize(applyUpdates(doc, applicable(doc, updates)));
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

    await send(method.deactivate(did, actor));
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

describe('credentials', () => {
  const challenge = { audience: 'https://site.example', nonce: 'n' };
  const expected = { domain: challenge.audience, challenge: challenge.nonce };
  // The first two sort one way under RFC 8785 and the other way in the library.
  const claims = { name: 'Zoë', 'name 2': '😀', nested: { none: null, list: [], ratio: 0.5 } };

  async function outcomeOf(document, demands) {
    const resolve = async (did) => toResolutionResult(await method.resolve(did));
    const { verdict, checks } = await verifySigned(
      document,
      { resolver: { resolve }, at: Date.now() },
      demands,
    );
    return verdict === 'valid' ? verdict : `${verdict}: ${reasonsFor(checks)}`;
  }

  const present = (credential, holder) =>
    FORMATS.ldp_vc.present(parseCredential(credential), {
      ...challenge,
      holder,
      now: Date.now(),
      lifetime: 60_000,
    });

  test("the library's verify here, in its presentation or ours, until it revokes them", async () => {
    const [issuer, holder] = [await oracle.create(), await create()];
    await issuer.revoke([4]);
    const extra = { credentialStatus: issuer.statusEntry(5) };
    const credential = issuer.signCredential({ subject: holder.did, claims, extra });
    const theirs = (await oracle.adopt(holder.did, holder.secret, 'key-0')).signPresentation(
      [credential],
      expected,
    );

    expect(await outcomeOf(theirs, challenge)).toBe('valid');
    expect(await outcomeOf(theirs, { nonce: 'm' })).toMatch(/^invalid: .*the nonce differs/);
    expect(await outcomeOf(issuer.signPresentation([], expected), challenge)).toBe('valid');
    await oracle.validatePresentation(await present(credential, holder), expected);

    await issuer.revoke([5]);
    expect(await outcomeOf(credential)).toMatch(/^invalid: .*revoked/);
  });

  test('ours validate in the library, also when presented, until we revoke them', async () => {
    const bitmap = async (indices) =>
      service('list', await encodeBitmap(indices, 'tangle'), 'RevocationBitmap2022');
    const [issuer, holder] = [await create([await bitmap([])]), await create()];
    const { encoded } = await issue('JcsEd25519Signature2020', {
      issuer,
      issuerName: 'The Club',
      id: 'https://Club.example',
      type: 'Membership',
      subject: holder.did,
      claims,
      selective: [],
      now: Date.now(),
      validUntil: Date.now() + 600_000,
      status: bitmapStatusEntry(issuer.did, 'list', 70_000, 'tangle'),
    });
    await oracle.validateCredential(encoded);

    const presentation = await present(encoded, holder);
    await oracle.validatePresentation(presentation, { ...expected, purpose: 'authentication' });
    await expect(oracle.validatePresentation(presentation, { challenge: 'm' })).rejects.toThrow(
      /holder's signature/,
    );

    await update(issuer.did, [{ kind: 'deleteService', fragment: 'list' }, await bitmap([70_000])]);
    await expect(oracle.validateCredential(encoded)).rejects.toThrow(/revoked/);
    expect(await outcomeOf(encoded)).toMatch(/^invalid: .*revoked/);
  });

  test('a loosely written one has the same normal form on both sides', async () => {
    const issuer = await oracle.create();
    const entry = { id: 'https://BÜCHER.example/a/../é', type: 'Thing' };
    const loose = {
      '@context': [iota06.Credential.BaseContext(), 'https://Terms.example', { a: 'b' }],
      id: null,
      credentialSubject: [entry, { id: null, site: entry.id }],
      issuanceDate: '2022-01-01T01:00:00.999+01:00',
      credentialSchema: [entry],
      refreshService: [],
      termsOfUse: entry,
      evidence: [entry, { id: null, type: 'Thing' }],
      nonTransferable: null,
      custom: null,
    };
    const normal = issuer.signCredential({ subject: issuer.did, extra: loose });
    const received = { ...normal, ...loose, proof: { ...normal.proof, note: 'unsigned' } };

    await oracle.validateCredential(received);
    expect(await outcomeOf(received)).toBe('valid');
    expect(parseCredential(received).encoded).toStrictEqual(normal);
  });

  test('the library reads our bitmaps, whatever their padding', async () => {
    for (const count of [0, 1, 2, 3, 4, 5, 6, 5000]) {
      const indices = Array.from({ length: count }, (_, index) => index * 7);
      const bitmap = iota06.RevocationBitmap.fromEndpoint(await encodeBitmap(indices, 'tangle'));
      expect(bitmap.len()).toBe(count);
      expect(indices.filter((index) => !bitmap.isRevoked(index))).toEqual([]);
    }
  });
});
