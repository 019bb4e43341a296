import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  connectOracle,
  iota,
  type Actor,
  type Oracle,
} from '../../../test/oracles/iota-identity.ts';
import { startRebasedNode, type RebasedNode } from './index.ts';

const SHOP = { fragment: 'shop', type: 'LinkedDomains', endpoint: 'https://shop.example/' };

let node: RebasedNode;
let oracle: Oracle;
let alice: Actor;
let bob: Actor;

const didOf = (id: string) => `did:iota:${node.network.chainId}:${id}`;

describe.each([
  ['a full node', {}],
  ['an indexer that lags', { indexer: { lagMs: 600_000 } }],
])('the official Identity library, on %s', (_, options) => {
  beforeAll(async () => {
    node = await startRebasedNode(options);
    oracle = await connectOracle(node.network);
    alice = await oracle.actor();
    bob = await oracle.actor();
    // The library does not wait for the faucet's coins.
    node.indexer?.catchUp();
  });
  afterAll(() => node.close());

  test('creates, resolves and updates a DID', async () => {
    const did = await alice.createDid();
    expect(did).toMatch(new RegExp(`^${didOf('0x[0-9a-f]{64}')}$`));
    expect((await oracle.resolve(did)).doc).toMatchObject({
      id: did,
      authentication: [`${did}#key-1`],
    });

    expect(await alice.addService(did, SHOP)).toBeUndefined();
    expect((await oracle.resolve(did)).doc.service).toEqual([
      { id: `${did}#shop`, type: SHOP.type, serviceEndpoint: SHOP.endpoint },
    ]);
  });

  test('deactivates a DID, then deletes it', async () => {
    const did = await alice.createDid();
    await alice.deactivate(did);
    const { doc, meta } = await oracle.resolve(did);
    expect(doc).toEqual({ id: did });
    expect(meta.deactivated).toBe(true);

    await alice.delete(did);
    await expect(oracle.resolve(did)).rejects.toThrow(/could not find DID Document/);
  });

  test('takes a proposal through two controllers', async () => {
    const controllers = { [alice.address]: 1, [bob.address]: 1 };
    const did = await alice.createDid({ controllers, threshold: 2 });

    const proposal = (await alice.addService(did, SHOP))!;
    expect(proposal.votes).toBe(1n);
    await bob.approve(did, proposal);
    expect((await oracle.resolve(did)).doc.service).toBeUndefined();

    await bob.execute(did, proposal);
    expect((await oracle.resolve(did)).doc.service).toHaveLength(1);
  });

  test('publishes through the gas station for someone without coins', async () => {
    const carol = await oracle.actor({ funded: false });
    await expect(carol.createDid()).rejects.toThrow();

    const creation = carol.createDid({ sponsored: true });
    // The library looks its transaction up once, so a lag makes it report a success as an error.
    if (node.indexer) await expect(creation).rejects.toThrow(/Transaction \w+ not found/);
    else await creation;
    node.indexer?.catchUp();

    const dids = (await carol.client.controlledDids()).map(String);
    expect(dids).toEqual([node.indexer ? expect.any(String) : await creation]);
    expect((await oracle.resolve(dids[0]!)).doc.id).toBe(dids[0]);
  });

  test('finds no control token for a stranger', async () => {
    const did = await alice.createDid();
    await expect(bob.deactivate(did)).rejects.toThrow(/does not control/);
  });

  test('validates a credential and a presentation against the ledger', async () => {
    const issuer = await alice.createDid();
    const holder = await bob.createDid();
    const credential = await alice.issueCredential({
      issuer,
      subject: holder,
      claims: { level: 3 },
    });
    const presentation = await bob.present(holder, [credential], {
      nonce: 'n-1',
      audience: 'https://shop.example/',
    });

    expect(await oracle.validatePresentation(presentation, { nonce: 'n-1' })).toMatchObject({
      holder,
      audience: 'https://shop.example/',
      credentials: [{ issuer, credentialSubject: { id: holder, level: 3 } }],
    });
    await expect(oracle.validatePresentation(presentation, { nonce: 'n-2' })).rejects.toThrow(
      /could not verify jws/,
    );

    await alice.deactivate(issuer);
    await expect(oracle.validateCredential(credential)).rejects.toThrow();
  });

  test('validates a presentation by a did:jwk holder', async () => {
    const { publicKey, privateKey } = await generateKeyPair('EdDSA');
    const jwk = Buffer.from(JSON.stringify(await exportJWK(publicKey))).toString('base64url');
    const holder = `did:jwk:${jwk}`;
    const credential = await alice.issueCredential({
      issuer: await alice.createDid(),
      subject: holder,
    });
    const vp = {
      '@context': 'https://www.w3.org/2018/credentials/v1',
      type: 'VerifiablePresentation',
      verifiableCredential: [credential],
    };
    const presentation = await new SignJWT({ iss: holder, vp })
      .setProtectedHeader({ alg: 'EdDSA', kid: `${holder}#0`, nonce: 'n-1' })
      .sign(privateKey);

    expect(await oracle.validatePresentation(presentation, { nonce: 'n-1' })).toMatchObject({
      holder,
      credentials: [{ credentialSubject: { id: holder } }],
    });
  });

  test('resolves Stardust DIDs, migrated or not', async () => {
    const packed = new iota.IotaDocument(node.network.chainId).pack();

    const alias = didOf(node.seedAlias(packed));
    expect((await oracle.resolve(alias)).doc.id).toBe(alias);

    const { legacyId, identityId } = node.seedMigrated(packed, alice.address);
    await alice.addService(didOf(identityId), SHOP);
    const { doc } = await oracle.resolve(didOf(identityId));
    expect(doc.alsoKnownAs).toContain(didOf(legacyId));
    expect(doc.service).toHaveLength(1);
  });
});
