import { generateKeyPairSync } from 'node:crypto';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { connectOracle } from '../../test/oracles/iota-identity.ts';
import { loopbackFetch } from '../../test/support/loopback.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { jsonToBase64url, toUtf8 } from '../crypto/encoding.ts';
import { jwkToMultikey, toMultibase } from '../crypto/multikey.ts';
import { PLACEHOLDER_DID } from '../did/did.ts';
import { publicKeyOf } from '../did/method-key.ts';
import { createResolver } from '../index.ts';
import { packDocument } from './iota/packed-document.ts';
import { parseNetworksFile } from './networks.ts';

const time = { now: Date.parse('2026-01-01T00:00:00Z') };
const node = await startRebasedNode({ now: () => time.now });
const otherChain = await startRebasedNode();
afterEach(() => node.faults.clear());
afterAll(() => Promise.all([node.close(), otherChain.close()]));

const actor = await (await connectOracle(node.network)).actor();
const did = await actor.createDid();
const didOf = (id) => `did:iota:${node.network.chainId}:${id}`;

const resolverFor = (changes = {}, fetch = loopbackFetch) =>
  createResolver({ networks: [{ ...node.network, ...changes }], fetch });
const errorOf = async (text, resolver = resolverFor()) =>
  (await resolver.resolve(text)).didResolutionMetadata.error;

/** A node whose answer about an object is changed on its way. */
const tampering = (change) => async (url, init) => {
  const reply = await (await loopbackFetch(url, init)).json();
  if (JSON.parse(init.body).method === 'iota_getObject') change(reply.result, reply);
  return Response.json(reply);
};

describe('DIDs that are keys', () => {
  test.each([
    [['ed25519'], /^z6Mk/],
    [['ec', { namedCurve: 'P-256' }], /^zDn/],
    [['ec', { namedCurve: 'P-384' }], /^z82/],
    [['ec', { namedCurve: 'secp256k1' }], /^zQ3s/],
  ])('%j keeps its key in every form', async (parameters, prefix) => {
    const jwk = generateKeyPairSync(...parameters).publicKey.export({ format: 'jwk' });
    const wholeJwk = toMultibase(Uint8Array.of(0xd1, 0xd6, 0x03, ...toUtf8(JSON.stringify(jwk))));
    expect(jwkToMultikey(jwk)).toMatch(prefix);

    for (const text of [
      `did:key:${jwkToMultikey(jwk)}`,
      `did:key:${wholeJwk}`,
      `did:jwk:${jsonToBase64url(jwk)}`,
    ]) {
      const { didDocument } = await createResolver({ networks: [] }).resolve(text);
      expect(publicKeyOf(didDocument.verificationMethod[0])).toEqual(jwk);
      expect(didDocument.assertionMethod).toEqual([didDocument.verificationMethod[0].id]);
    }
  });
});

test.each([
  ['hello', 'invalidDid'],
  ['did:key:z6Mk', 'methodNotSupported'],
  ['did:key:0000', 'invalidDid'],
  [`did:jwk:${jsonToBase64url({ kty: 'OKP', d: 'secret' })}`, 'invalidDid'],
  ['did:iota:0x12', 'invalidDid'],
  [`${did}#key-1`, 'invalidDid'],
  [`${did}?versionTime=yesterday`, 'invalidDid'],
  ['did:example:123', 'methodNotSupported'],
  [`did:iota:0x${'1'.repeat(64)}`, 'networkNotConfigured'],
  [didOf(`0x${'1'.repeat(64)}`), 'notFound'],
  [didOf(`0x${'6'.padStart(64, '0')}`), 'notFound'],
])('%s gives %s', async (text, error) => {
  expect(await errorOf(text)).toBe(error);
});

describe('did:iota on Rebased', () => {
  const packed = (document) => packDocument({ document, metadata: {} }, 1000);
  const legacy = packed({
    id: PLACEHOLDER_DID,
    service: [{ id: 'did:0:0#s', type: 'T', serviceEndpoint: 'did:0:0' }],
  });

  test('takes one request once the chain is known', async () => {
    const resolver = resolverFor();
    await resolver.resolve(did);
    const before = node.requests.length;
    expect(
      (await resolver.resolve(did.toUpperCase().replace('DID:IOTA', 'did:iota'))).didDocument.id,
    ).toBe(did);
    expect(node.requests.length - before).toBe(1);
  });

  test('resolves Stardust DIDs, migrated or not, under either name', async () => {
    const alias = didOf(node.seedAlias(legacy));
    expect((await resolverFor().resolve(alias)).didDocument.service).toEqual([
      { id: `${alias}#s`, type: 'T', serviceEndpoint: 'did:0:0' },
    ]);

    const { legacyId, identityId } = node.seedMigrated(legacy, actor.address);
    const [oldDid, newDid] = [didOf(legacyId), didOf(identityId)];
    expect((await resolverFor().resolve(newDid)).didDocument.alsoKnownAs).toEqual([oldDid]);
    for (const migrationRegistry of [node.network.migrationRegistry, undefined]) {
      expect(await resolverFor({ migrationRegistry }).resolve(oldDid)).toMatchObject({
        didDocument: { id: oldDid, alsoKnownAs: [newDid], service: [{ id: `${oldDid}#s` }] },
        didDocumentMetadata: { canonicalId: newDid },
      });
    }
  });

  const value = (result, bytes) =>
    (result.data.content.fields.did_doc.fields.controlled_value = bytes && [...bytes]);
  const foreignDocument = toUtf8(`DID\x01\x00\x26\x00{"doc":{"id":"did:other:1"},"meta":{}}`);

  test.each([
    [
      'a look-alike type',
      (it) => (it.data.content.type = `0x${'9'.repeat(64)}::identity::Identity`),
      'notFound',
    ],
    ['another object', (it) => (it.data.objectId = `0x${'9'.repeat(64)}`), 'unreachable'],
    ["another DID's document", (it) => value(it, foreignDocument), 'invalidDocument'],
    ['a cut-off document', (it) => value(it, legacy.slice(0, -1)), 'invalidDocument'],
    ['no value', (it) => value(it, null), 'notFound'],
    ['the deleted flag', (it) => (it.data.content.fields.deleted = true), 'notFound'],
    [
      'an error of its own',
      (_, reply) => (reply.result = { error: { code: 'unknown' } }),
      'unreachable',
    ],
    [
      'an RPC error',
      (_, reply) => (reply.error = { code: -32000, message: 'busy' }),
      'unreachable',
    ],
    ['nonsense', (_, reply) => (reply.result = []), 'unreachable'],
  ])('a node that answers with %s', async (_, change, error) => {
    expect(await errorOf(did, resolverFor({}, tampering(change)))).toBe(error);
  });

  test('passes over a node on another chain, and never believes it', async () => {
    expect(await resolverFor({ urls: otherChain.network.urls }).resolve(did)).toMatchObject({
      didResolutionMetadata: {
        error: 'unreachable',
        message: expect.stringContaining('serves chain'),
      },
    });
    const urls = [...otherChain.network.urls, ...node.network.urls];
    expect(await errorOf(did, resolverFor({ urls }))).toBeUndefined();
  });

  test('rides out a short overload, and leaves a failing node alone', async () => {
    node.faults.status('iota_getObject', 429);
    expect(await errorOf(did)).toBeUndefined();

    let asked = 0;
    const overloaded = async () => (
      asked++,
      new Response('', { status: 503, headers: { 'retry-after': '60' } })
    );
    const resolver = resolverFor({}, overloaded);
    expect([await errorOf(did, resolver), await errorOf(did, resolver)]).toEqual([
      'unreachable',
      'unreachable',
    ]);
    expect(asked).toBe(1);
  });

  test('finds a version by time across pages, and admits what was pruned', async () => {
    for (const day of [2, 3, 4]) {
      time.now = Date.parse(`2026-01-0${day}T00:00:00Z`);
      await actor.addService(did, {
        fragment: `day-${day}`,
        type: 'T',
        endpoint: 'https://x.example/',
      });
    }
    node.faults.pageSize(2);
    const resolver = resolverFor();
    const { history } = await resolver.history(did);
    expect(history.partial).toBe(false);
    expect(history.versions.map(({ time, author }) => [time.slice(8, 10), author])).toEqual(
      ['01', '02', '03', '04'].map((day) => [day, actor.address]),
    );

    const atNoon = `${did}?versionTime=2026-01-03T12:00:00Z`;
    const { didDocument, didDocumentMetadata } = await resolver.resolve(atNoon);
    expect(didDocument.service).toHaveLength(2);
    expect(didDocumentMetadata.versionId).toBe(history.versions[2].versionId);
    expect(await errorOf(`${did}?versionId=999999`)).toBe('notFound');

    node.prune();
    expect((await resolver.history(did)).history).toMatchObject({ partial: true, versions: [{}] });
    expect(await errorOf(atNoon)).toBe('unreachable');
    expect(await errorOf(`${did}?versionId=${didDocumentMetadata.versionId}`)).toBe('unreachable');
  });
});

test.each([
  ['{}', 'must be a JSON array'],
  ['[{', 'not valid JSON'],
  [
    JSON.stringify([{ ...node.network, chainId: 'xyz' }]),
    'Network 1 is not valid: at "chainId", expected 8 hex',
  ],
  [JSON.stringify([{ ...node.network, urls: ['file:///etc'] }]), 'at "urls.0", expected an http'],
  [JSON.stringify([{ ...node.network, packages: undefined }]), '"packages" is missing'],
  [JSON.stringify([node.network, node.network]), 'Network 2 is the same ledger'],
])('a bad networks file is refused with the cause (%#)', (text, cause) => {
  expect(() => parseNetworksFile(text)).toThrow(cause);
});
