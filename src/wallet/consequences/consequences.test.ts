import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { fundedWallet, newWallet, publishIdentity, service } from '../../../test/support/wallet.ts';
import { startWebsite } from '../../../test/support/web.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { verify } from '../../index.ts';
import { networkIdOf } from '../../methods/networks.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

const issuer = newIssuer();
const STRANGER = `0x${'5'.repeat(64)}`;
const NO_CHANGE = { add: [], remove: [], reweigh: [] };

const sdJwt = async (vct, cnf) =>
  `${await signJwt(issuer, { typ: 'dc+sd-jwt', kid: issuer.kid }, { iss: issuer.did, vct, cnf })}~`;

const said = ({ consequences }) =>
  Object.fromEntries(consequences.map(({ kind, names }) => [kind, names.map((it) => it.name)]));

/** Gives an identity a site, something issued, and a credential that is bound in each way. */
async function putToUse(wallet, identityId) {
  const { did, keys } = await wallet.views.detail(identityId);
  const [{ method }] = keys;
  await wallet.sites.connect('https://shop.example', identityId);
  const order = { format: 'jwt_vc_json', type: 'Issued', subject: issuer.did, claims: { a: 1 } };
  const issued = await wallet.issuer.issue(crypto.randomUUID(), did, order);
  await wallet.credentials.store(await issueJwt(issuer, { sub: did, vc: { name: 'By DID' } }));
  await wallet.credentials.store(await sdJwt('Named', { kid: method.id }));
  if (method.publicKeyJwk) {
    await wallet.credentials.store(await sdJwt('Bare', { jwk: method.publicKeyJwk }));
  }

  const write = (intent) => wallet.writes.quoteAndConfirm({ identityId, ...intent });
  async function review(partial) {
    const intent = { identityId, ...partial };
    return wallet.consequences.ofWrite(intent, (await wallet.writes.quote(intent)).effect);
  }
  const before = async (action) => said(await wallet.consequences.ofAction(identityId, action));
  const issuedVerdict = async () =>
    (await verify(issued, { resolver: await wallet.networks.resolver() })).verdict;
  return { wallet, identityId, did, write, review, before, issuedVerdict };
}

async function onRebased() {
  const wallet = await fundedWallet(node);
  const { identityId } = await publishIdentity(wallet);
  await wallet.writes.quoteAndConfirm({ kind: 'revocation', identityId, revoke: [], restore: [] });
  return putToUse(wallet, identityId);
}

/** By title, what stands in the way. The list, the card, a query and a verifier must all agree. */
async function obstacles(wallet) {
  const query = await wallet.presentations.parseQuery({
    credentials: [
      { id: 'a', format: 'dc+sd-jwt', meta: { vct_values: ['Named', 'Bare'] } },
      { id: 'b', format: 'jwt_vc_json', meta: { type_values: [['MembershipCredential']] } },
    ],
  });
  const { parts } = await wallet.presentations.answer(query);
  const offered = parts.flatMap(({ candidates }) => candidates.map(({ card }) => card.id));
  const request = { audience: 'shop', nonce: 'n' };
  const resolver = await wallet.networks.resolver();

  const found = {};
  for (const { id, title, obstacle } of (await wallet.credentials.listing({})).cards) {
    const verifies = await wallet.presentations
      .presentByHand(id, { ...request, disclose: [] })
      .then(async (it) => (await verify(it, { resolver, ...request })).verdict === 'valid')
      .catch(() => false);
    expect([verifies, offered.includes(id)], title).toEqual([!obstacle, !obstacle]);
    expect((await wallet.credentials.detail(id)).card.obstacle).toBe(obstacle);
    if (obstacle) found[title] = obstacle;
  }
  return found;
}

const ROTATION = {
  'signed-by-key-ends': ['Issued'],
  'bound-key-ends': ['Named'],
  'presenting-changes-key': ['By DID'],
  'presenting-keeps-key': ['Bare'],
  'signing-in-changes-key': ['shop.example'],
};

const ENDING = {
  'signed-by-identity-ends': ['Issued'],
  'presenting-ends': ['Named', 'By DID'],
  'presenting-keeps-key': ['Bare'],
  'signing-in-ends': ['shop.example'],
};

test('a rotation ends what is bound to the key by name, and nothing else that is held', async () => {
  const { wallet, identityId, write, review, before, issuedVerdict } = await onRebased();
  expect(await obstacles(wallet)).toEqual({});
  expect(await before({ kind: 'rotate', fragment: 'key-1' })).toEqual(ROTATION);

  await wallet.drafts.rotateKey(identityId, 'key-1');
  expect(await before({ kind: 'publish-draft' })).toEqual(ROTATION);
  expect(said(await review({ kind: 'publish' }))).toEqual(ROTATION);

  await write({ kind: 'publish' });
  expect(await obstacles(wallet)).toEqual({ Named: 'key-removed' });
  expect(await issuedVerdict()).toBe('invalid');
  expect(await before({ kind: 'rotate', fragment: 'key-2' }), 'what has ended already').toEqual({
    'signed-by-key-ends': [],
    'presenting-changes-key': ['By DID'],
    'signing-in-changes-key': ['shop.example'],
  });
});

describe('an update', () => {
  const detach = (use) => ({
    kind: 'detachRelationships',
    fragment: 'key-1',
    relationships: [use],
  });
  const NO_SIGNING_IN = {
    'bound-key-ends': ['Named'],
    'presenting-ends': ['By DID'],
    'presenting-keeps-key': ['Bare'],
    'signing-in-ends': ['shop.example'],
  };
  const STRANDED = { Named: 'key-removed', 'By DID': 'no-key' };

  test.each([
    ['adds a service', service('blog'), {}, {}, 'valid'],
    ['stops a key signing in', detach('authentication'), NO_SIGNING_IN, STRANDED, 'valid'],
    [
      'stops a key issuing',
      detach('assertionMethod'),
      { 'signed-by-key-ends': ['Issued'] },
      {},
      'invalid',
    ],
    [
      'removes the only key',
      { kind: 'deleteMethod', fragment: 'key-1' },
      { ...NO_SIGNING_IN, 'signed-by-key-ends': ['Issued'] },
      STRANDED,
      'invalid',
    ],
    [
      'removes the revocation list',
      { kind: 'deleteService', fragment: 'revocation' },
      { 'revocation-list-ends': ['Issued'] },
      {},
      'unknown',
    ],
  ])('that %s says what then happens', async (_, update, expected, stranded, verdict) => {
    const { wallet, write, review, before, issuedVerdict } = await onRebased();
    const updates = [update];
    expect(await before({ kind: 'edit', updates })).toEqual(expected);
    expect(said(await review({ kind: 'update', updates }))).toEqual(expected);

    await write({ kind: 'update', updates });
    expect([await obstacles(wallet), await issuedVerdict()]).toEqual([stranded, verdict]);
  });

  test('that puts a stranger’s key under the same name is no rotation', async () => {
    const { review } = await onRebased();
    const { publicJwk: publicKeyJwk } = newIssuer();
    const relationships = ['authentication', 'assertionMethod'];
    const updates = [
      { kind: 'deleteMethod', fragment: 'key-1' },
      { kind: 'createMethod', fragment: 'key-1', publicKeyJwk, relationships },
    ];
    expect(said(await review({ kind: 'update', updates }))).toEqual({
      ...NO_SIGNING_IN,
      'signed-by-key-ends': ['Issued'],
    });
  });
});

test('deactivating ends things until reactivation, and deleting for good', async () => {
  const { wallet, write, review } = await onRebased();
  const deactivation = await review({ kind: 'deactivate' });
  expect([said(deactivation), deactivation.isReversible]).toEqual([ENDING, true]);
  await write({ kind: 'deactivate' });
  const DEACTIVATED = 'holder-deactivated';
  expect(await obstacles(wallet)).toEqual({ Named: DEACTIVATED, 'By DID': DEACTIVATED });

  const deletion = await review({ kind: 'delete' });
  expect([said(deletion), deletion.isReversible]).toEqual([ENDING, false]);
  expect(said(await review({ kind: 'reactivate' }))).toEqual({});
  await write({ kind: 'reactivate' });
  expect(await obstacles(wallet)).toEqual({});

  await write({ kind: 'delete' });
  expect(Object.keys(await obstacles(wallet))).toEqual(['Named', 'By DID']);
});

test('removing an identity disconnects its sites, and leaves its credentials presentable', async () => {
  const { wallet, identityId, before, issuedVerdict } = await onRebased();
  expect(await before({ kind: 'remove' })).toEqual({
    'sites-disconnect': ['shop.example'],
    'revoking-ends': ['Issued'],
    'presenting-stays': ['Named', 'By DID'],
  });
  await wallet.removeIdentity(identityId);
  await wallet.catchUp();
  expect([await wallet.views.list(), await wallet.sites.list()]).toEqual([[], []]);
  expect([await obstacles(wallet), await issuedVerdict()]).toEqual([{}, 'valid']);
});

test('switching or disconnecting a site strands nothing that was issued to its private DID', async () => {
  const wallet = await newWallet();
  const origin = 'https://shop.example';
  await wallet.credentials.store(
    await issueJwt(issuer, { sub: await wallet.sites.connect(origin) }),
  );
  await wallet.sites.connect(
    origin,
    await wallet.identities.create({ name: 'Me', methodId: 'key' }),
  );
  expect(await obstacles(wallet)).toEqual({});
  await wallet.sites.disconnect(origin);
  expect(await obstacles(wallet)).toEqual({});
});

test('giving up control leaves everything to the new controllers', async () => {
  const { wallet, identityId, write, review } = await onRebased();
  const [own] = (await wallet.views.detail(identityId)).control.controllers;
  const sharing = { ...NO_CHANGE, add: [{ address: STRANGER, weight: 1 }] };
  expect(said(await review({ kind: 'changeControl', change: sharing }))).toEqual({});

  const handOver = { kind: 'changeControl', change: { ...sharing, remove: [own.id] } };
  expect(said(await review(handOver))).toEqual({
    'revoking-ends': ['Issued'],
    'presenting-depends-on-others': ['Named', 'By DID'],
    'signing-in-depends-on-others': ['shop.example'],
  });
  await write(handOver);
  expect(await obstacles(wallet)).toEqual({});
});

test('approving a proposal and carrying it out both say what the proposal ends', async () => {
  const { wallet, identityId, did, write, review } = await onRebased();
  const colleague = await fundedWallet(node);
  const change = { ...NO_CHANGE, threshold: 2, add: [{ address: colleague.address, weight: 1 }] };
  await write({ kind: 'changeControl', change });
  const theirId = await colleague.identities.watch(did);
  await colleague.writes.quoteAndConfirm({ kind: 'deactivate', identityId: theirId });

  await wallet.identities.refresh(identityId);
  const [{ id: proposalId }] = (await wallet.views.detail(identityId)).control.proposals;
  const approval = await review({ kind: 'proposal', proposalId, act: 'approve' });
  expect([said(approval), approval.isProposed]).toEqual([ENDING, true]);

  await write({ kind: 'proposal', proposalId, act: 'approve' });
  const execution = await review({ kind: 'proposal', proposalId, act: 'execute' });
  expect([said(execution), execution.isProposed]).toEqual([ENDING, false]);
});

test('handing a did:ethr over ends what its owner’s key did, unless the heir is an own account', async () => {
  const chain = await startEthrNode();
  onTestFinished(() => chain.close());
  const methodId = networkIdOf(chain.network);
  const wallet = await newWallet({ networks: [chain.network] });
  const identityId = await wallet.identities.create({ name: 'Chain', methodId });
  await wallet.accounts.add('Next');
  const [first, next] = (await wallet.funds.overview(methodId)).accounts;
  await chain.fund(first.address);
  const { write, review } = await putToUse(wallet, identityId);
  const remove = (await wallet.views.detail(identityId)).control.controllers.map(({ id }) => id);
  const handOver = (address) => ({
    kind: 'changeControl',
    change: { ...NO_CHANGE, remove, add: [{ address, weight: 1 }] },
  });

  expect(said(await review(handOver(next.address)))).toEqual({
    'signed-by-key-ends': ['Issued'],
    'presenting-changes-key': ['Named', 'By DID'],
    'signing-in-changes-key': ['shop.example'],
  });
  const toStranger = handOver(`0x${'5'.repeat(40)}`);
  expect(said(await review(toStranger))).toEqual({
    'signed-by-key-ends': ['Issued'],
    'bound-key-ends': ['Named'],
    'presenting-ends': ['By DID'],
    'signing-in-ends': ['shop.example'],
  });
  await write(toStranger);
  expect(await obstacles(wallet)).toEqual({ Named: 'no-key', 'By DID': 'no-key' });
});

test('a stranger’s broken revocation list does not keep their DID in the wallet', async () => {
  const website = await startWebsite();
  onTestFinished(() => website.close());
  const id = `did:web:127.0.0.1%3A${website.port}`;
  const list = { id: `${id}#list`, type: 'RevocationBitmap2022', serviceEndpoint: 'data:,none' };
  website.pages['/.well-known/did.json'] = { id, service: [list] };
  const wallet = await newWallet();
  await wallet.trust.allowHosts(['127.0.0.1']);
  await wallet.removeIdentity(await wallet.identities.watch(id));
  expect(await wallet.views.list()).toEqual([]);
});

test('a did:web says what its draft ends, before the site serves it', async () => {
  const website = await startWebsite();
  onTestFinished(() => website.close());
  const wallet = await newWallet();
  await wallet.trust.allowHosts(['127.0.0.1']);
  const id = await wallet.identities.create({ name: 'Web', methodId: 'web', address: website.url });
  async function upload() {
    website.pages['/.well-known/did.json'] = (await wallet.views.detail(id)).document;
    await wallet.identities.refresh(id);
  }
  await wallet.drafts.enqueue(id, [service('blog')]);
  await upload();
  const { before } = await putToUse(wallet, id);

  await wallet.drafts.rotateKey(id, 'key-1');
  expect(await before({ kind: 'publish-draft' })).toEqual({
    ...ROTATION,
    'website-proof-ends': ['blog.example'],
  });
  await upload();
  expect(await obstacles(wallet)).toEqual({ Named: 'key-removed' });
});
