import { expect, onTestFinished, test, vi } from 'vitest';
import { saltOf } from '../../src/did/method-key.ts';
import { networkIdOf } from '../../src/methods/networks.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import { startEthrNode } from '../../tools/sandbox/ethr/index.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { resolveOfficially, verifyOfficially } from '../oracles/ethr.ts';
import { addService, connectTangleOracle } from '../oracles/iota-identity-0.6.ts';
import { connectOracle, iota } from '../oracles/iota-identity.ts';
import { newestKey, publish, signingKey } from '../support/wallet-copies.ts';
import { fundedWallet, newWallet, publishIdentity } from '../support/wallet.ts';

vi.setConfig({ testTimeout: 120_000 });

async function started(start) {
  const node = await start();
  onTestFinished(() => node.close());
  return node;
}

const issue = (wallet, did, subject = did) =>
  wallet.issuer.issue(crypto.randomUUID(), did, {
    format: 'jwt_vc_json',
    type: 'Pass',
    subject,
    claims: { seat: 7 },
  });

async function expectFoundFromPhrase({ phrase }, { network }, did) {
  const restored = await newWallet({ networks: [network], phrase });
  const { keys } = await restored.views.detail(await restored.identities.watch(did));
  expect(new Set(keys.map(({ origin }) => origin))).toEqual(new Set(['derived']));
}

test('IOTA Identity verifies with a salted key, and packs its salt unchanged', async () => {
  const node = await started(startRebasedNode);
  const [wallet, oracle] = [await fundedWallet(node), await connectOracle(node.network)];
  const { identityId, did } = await publishIdentity(wallet);
  const { method } = await newestKey(wallet, identityId);
  expect(saltOf(method)).toBeDefined();

  const document = await oracle.resolveDocument(did);
  expect(Buffer.from(document.pack()).toString()).toContain(`"kid":"${saltOf(method)}"`);
  expect(await oracle.validateCredential(await issue(wallet, did))).toMatchObject({ issuer: did });
});

test('IOTA Identity verifies what a did:jwk with a salt presents', async () => {
  const wallet = await newWallet();
  const id = await wallet.identities.create({ name: 'Me', methodId: 'jwk' });
  const { did } = await wallet.views.detail(id);
  const { token } = await wallet.sites.signIn('https://site.example', 'nonce', id);

  const document = iota.CoreDocument.expandDIDJwk(iota.DIDJwk.parse(did));
  const options = new iota.JwsVerificationOptions();
  const verified = document.verifyJws(new iota.Jws(token), options, new iota.EdDSAJwsVerifier());
  expect(JSON.parse(verified.claims())).toMatchObject({ iss: did });
});

test('IOTA Identity 0.6 reads salts in both kinds of message, and keeps them as it updates', async () => {
  const node = await started(startChrysalisNode);
  const oracle = await connectTangleOracle(node.network);
  const wallet = await newWallet({ networks: [node.network] });
  const { identityId, did } = await publishIdentity(wallet, 'Work', networkIdOf(node.network));

  const seed = new Uint8Array(32).fill(7);
  const privateKey = Buffer.from(seed).toString('hex');
  const relationships = ['capabilityInvocation'];
  await wallet.drafts.addKey(identityId, signingKey('theirs', { privateKey, relationships }));
  await publish(wallet, identityId);
  await wallet.drafts.addKey(identityId, signingKey('key-2'));
  await publish(wallet, identityId);
  expect((await wallet.identities.history(identityId)).versions.at(-1).versionId).toBe('2.1');
  expect((await oracle.resolve(did)).doc).toEqual(
    (await wallet.views.detail(identityId)).published,
  );

  await (await oracle.adopt(did, seed, 'theirs')).update(addService('shop'));
  await wallet.identities.refresh(identityId);
  await wallet.drafts.enqueue(identityId, [{ kind: 'deleteMethod', fragment: 'theirs' }]);
  await publish(wallet, identityId);
  await expectFoundFromPhrase(wallet, node, did);
});

test('ethr-did-resolver lists keys whose validity holds a salt, and did-jwt-vc accepts them', async () => {
  const node = await started(startEthrNode);
  const methodId = networkIdOf(node.network);
  const wallet = await newWallet({ networks: [node.network] });
  const id = await wallet.identities.create({ name: 'Work', methodId });
  await node.fund((await wallet.funds.overview(methodId)).accounts[0].address);
  await wallet.drafts.addKey(
    id,
    signingKey('a', { curve: 'X25519', relationships: ['keyAgreement'] }),
  );
  await wallet.drafts.addKey(id, signingKey('b', { curve: 'secp256k1' }));
  await wallet.drafts.addKey(id, signingKey('c'));
  const did = await publish(wallet, id);

  const { didDocument } = await resolveOfficially(node.network, did);
  expect(didDocument).toEqual((await wallet.views.detail(id)).published);
  const { signer } = await verifyOfficially(node.network, await issue(wallet, did));
  expect(signer.id).toBe(`${did}#delegate-3`);
  await expectFoundFromPhrase(wallet, node, did);
});
