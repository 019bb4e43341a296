import { Ed25519Keypair } from '@iota/iota-sdk/keypairs/ed25519';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { signerOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import { createResolver, verify } from '../../src/index.ts';
import { accountPath, deriveKey } from '../../src/keys/derivation.ts';
import { newPhrase, seedOf } from '../../src/keys/phrase.ts';
import { packDocument, replaceDid } from '../../src/methods/iota/packed-document.ts';
import { addressOf } from '../../src/methods/iota/rebased/accounts.ts';
import { connectRebased } from '../../src/methods/iota/rebased/rebased-method.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { connectOracle, iota } from '../oracles/iota-identity.ts';
import { newIssuer } from '../support/issuer.ts';
import { loopbackFetch } from '../support/loopback.ts';
import { meaningOf } from '../support/transaction-meaning.ts';
import { validUpdates } from '../support/updates.ts';
import { service } from '../support/wallet.ts';

const NOW = '2026-03-04T05:06:07Z';

const node = await startRebasedNode();
afterAll(() => node.close());

// The official library calls the one package that it is told of, so ours is told the same.
const network = { ...node.network, packages: node.network.packages.slice(0, 1) };
const method = connectRebased(network, {
  fetch: loopbackFetch,
  clock: () => Date.parse(NOW),
}).method;
const oracle = await connectOracle(node.network);

async function sharedAccount() {
  const account = newIssuer();
  return {
    ours: { account, sponsored: false },
    theirs: await oracle.actor({ secretKey: account.key.secret }),
  };
}

/** Ours is signed first and never sent, so both start from the same ledger. */
async function expectSameMeaning(prepared, runOfficial) {
  const ours = await (await prepared).sign();
  const result = await runOfficial();
  const sent = node.requests.findLast((it) => it.method === 'iota_executeTransactionBlock');
  expect(meaningOf(ours.payload.bytes)).toEqual(meaningOf(sent.params[0]));
  return result;
}

test('create, update, deactivate and delete mean what the official ones mean', async () => {
  const { ours, theirs } = await sharedAccount();
  const draft = applyUpdates({ id: PLACEHOLDER_DID }, [
    {
      kind: 'createMethod',
      fragment: 'k',
      publicKeyJwk: newIssuer().publicJwk,
      relationships: ['authentication'],
    },
    service('shop'),
  ]);
  const unborn = new iota.IotaDocument(theirs.client.network()).id().toString();
  const doc = replaceDid(draft, PLACEHOLDER_DID, unborn);
  const official = iota.IotaDocument.fromJSON({ doc, meta: { created: NOW, updated: NOW } });
  const identity = await expectSameMeaning(method.lifecycle.creation.create(draft, ours), () =>
    theirs.send(theirs.client.createIdentity(official).finish()),
  );
  const did = identity.didDocument().id().toString();

  const current = await method.resolve(did);
  await expectSameMeaning(
    method.lifecycle.publish(current, applyUpdates(current.document, [service('blog')]), ours),
    () =>
      theirs.update(did, (document) => {
        const { type, serviceEndpoint } = service('blog');
        document.insertService(new iota.Service({ id: `${did}#blog`, type, serviceEndpoint }));
        document.setMetadataUpdated(iota.Timestamp.parse(NOW));
      }),
  );

  await expectSameMeaning(method.lifecycle.deactivate(did, ours), () => theirs.deactivate(did));
  await expectSameMeaning(method.lifecycle.delete(did, ours), () => theirs.delete(did));
});

test('approving and executing mean what the official ones mean', async () => {
  const [first, second] = [await sharedAccount(), await sharedAccount()];
  const controllers = { [first.theirs.address]: 1, [second.theirs.address]: 1 };
  const did = await first.theirs.createDid({ controllers, threshold: 2 });
  const pending = await first.theirs.addService(did, {
    fragment: 's',
    type: 'T',
    endpoint: 'https://s.example/',
  });

  const [proposal] = (await method.lifecycle.control.read(did)).proposals;
  expect(proposal).toMatchObject({
    votes: 1,
    action: { document: { service: [{ id: `${did}#s` }] } },
  });
  await expectSameMeaning(
    method.lifecycle.control.actOnProposal(did, proposal, 'approve', second.ours),
    () => second.theirs.approve(did, pending),
  );
  await expectSameMeaning(
    method.lifecycle.control.actOnProposal(did, proposal, 'execute', first.ours),
    () => first.theirs.execute(did, pending),
  );
});

test('any document that the editor can make is packed to the same bytes, and reads back', () => {
  const did = `did:iota:testnet:0x${'12'.repeat(32)}`;
  const metadata = { created: NOW, updated: NOW };
  fc.assert(
    fc.property(validUpdates(did), (updates) => {
      const document = applyUpdates({ id: did }, updates);
      const official = iota.IotaDocument.fromJSON({ doc: document, meta: metadata });
      const text = (bytes) => Buffer.from(bytes).toString('latin1');
      expect(text(packDocument({ document, metadata }, 65_535))).toBe(text(official.pack()));
      expect(official.toJSON().doc).toEqual(document);
    }),
    { seed: 20261, numRuns: 150 },
  );
});

test('a phrase gives the addresses that the SDK gives', async () => {
  const phrase = newPhrase();
  for (const index of [0, 1, 7]) {
    const key = deriveKey(await seedOf(phrase), accountPath(index), 'Ed25519');
    expect(addressOf(signerOf(key).publicJwk)).toBe(
      Ed25519Keypair.deriveKeypair(phrase, `m/44'/4218'/${index}'/0'/0'`).toIotaAddress(),
    );
  }
});

test('we verify what the official library issues and presents', async () => {
  const actor = await oracle.actor();
  const [issuer, holder] = [await actor.createDid(), await actor.createDid()];
  const credential = await actor.issueCredential({ issuer, subject: holder, claims: { age: 30 } });
  const challenge = { nonce: 'n', audience: 'https://verifier.example/' };
  const presentation = await actor.present(holder, [credential], challenge);
  const resolver = createResolver({ networks: [node.network] });

  expect(await verify(presentation, { resolver, ...challenge })).toMatchObject({
    verdict: 'valid',
    holder,
    credentials: [{ issuer, content: { credentialSubject: { id: holder, age: 30 } } }],
  });
  expect((await resolver.resolveHolder(presentation)).didDocument.id).toBe(holder);
  expect(await resolver.resolveIssuers(presentation)).toMatchObject([
    { didDocument: { id: issuer } },
  ]);

  await actor.deactivate(issuer);
  expect((await verify(credential, { resolver })).checks).toContainEqual({
    name: 'signature',
    outcome: 'invalid',
    reason: "The issuer's DID has been deactivated.",
  });
});
