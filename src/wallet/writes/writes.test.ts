import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { connectOracle } from '../../../test/oracles/iota-identity.ts';
import { validUpdates } from '../../../test/support/updates.ts';
import {
  coded,
  fragments,
  fundedWallet,
  PASSWORD,
  publishIdentity,
  service,
} from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { hasCode } from '../../base/errors.ts';
import { MINUTE } from '../../base/time.ts';
import { publicJwkOf } from '../../crypto/private-key.ts';
import { Keyring } from '../identities/keyring.ts';

const EXECUTE = 'iota_executeTransactionBlock';

const node = await startRebasedNode();
const oracle = await connectOracle(node.network);
afterEach(() => node.faults.clear());
afterAll(() => node.close());

async function published() {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  const write = (intent, sponsored) =>
    wallet.writes.quoteAndConfirm({ identityId, ...intent }, sponsored);
  const changeControl = (change) =>
    write({ kind: 'changeControl', change: { add: [], remove: [], reweigh: [], ...change } });
  return {
    wallet,
    identityId,
    did,
    write,
    changeControl,
    detail: () => wallet.views.detail(identityId),
  };
}

async function shared() {
  const subject = await published();
  const colleague = await oracle.actor();
  await subject.changeControl({ add: [{ address: colleague.address, weight: 1 }] });
  const addTheirs = (fragment) =>
    colleague.addService(subject.did, { fragment, type: 'T', endpoint: 'https://theirs.example/' });
  return { ...subject, colleague, addTheirs };
}

const servicesOf = async (did) => fragments((await oracle.resolve(did)).doc.service);

describe('drafts', () => {
  test('the builder queues, or publishes at once and leaves the draft alone', async () => {
    const { wallet, did, detail } = await published();
    await wallet.updateIdentity(did).createService(service('later')).enqueue();
    await wallet
      .updateIdentity(did)
      .createService(service('a'))
      .createService(service('b'))
      .apply();

    expect(await servicesOf(did)).toEqual(['a', 'b']);
    expect(fragments((await detail()).document.service)).toEqual(['a', 'b', 'later']);
  });

  test('the builder has a step for each kind of update', async () => {
    const { wallet, did } = await published();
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
    const [batched, single] = [await published(), await published()];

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
    const { wallet, identityId, write } = await published();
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
    const { wallet, identityId, detail } = await published();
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
    const { wallet, identityId, did, write, detail, addTheirs } = await shared();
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
    const { wallet, identityId, write, detail } = await published();
    const key = { fragment: 'mine', curve: 'Ed25519', relationships: ['authentication'] };
    await wallet.drafts.addKey(identityId, { ...key, privateKey: '11'.repeat(32) });
    await write({ kind: 'publish' });

    expect((await detail()).keys.map(({ origin }) => origin)).toEqual(['derived', 'inserted']);
    const { token } = await wallet.sites.signIn('https://site.example', 'n', identityId);
    expect(JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).kid).toMatch(/#mine$/);
  });
});

describe('the outbox', () => {
  test('a lost reply is looked up, and the write is not sent again', async () => {
    const { did, write } = await published();
    node.faults.dropReply(EXECUTE);
    const before = node.requests.length;
    expect((await write({ kind: 'update', updates: [service('a')] })).outcome.status).toBe(
      'confirmed',
    );
    expect(node.requests.slice(before).filter(({ method }) => method === EXECUTE)).toHaveLength(1);
    expect(await servicesOf(did)).toEqual(['a']);
  });

  test('an old key is retired only after confirmation, by whichever worker sees it', async () => {
    const { wallet, identityId, write, detail } = await published();
    const [{ method: oldKey }] = (await detail()).keys;
    const holdsOldKey = () => new Keyring(wallet.vault).originOf(oldKey);
    await wallet.drafts.rotateKey(identityId, 'key-1');

    node.faults.dropRequest(EXECUTE, Infinity);
    expect(await write({ kind: 'publish' })).toMatchObject({
      outcome: undefined,
      problem: expect.any(String),
    });
    expect(await holdsOldKey()).toBe('derived');
    await expect(wallet.drafts.discard(identityId)).rejects.toMatchObject({ code: 'busy' });
    await expect(write({ kind: 'deactivate' })).rejects.toMatchObject({ code: 'busy' });

    node.faults.clear();
    await wallet.restarted().outbox.resume();
    expect(await holdsOldKey()).toBeUndefined();
    expect(await detail()).toMatchObject({
      steps: [],
      keys: [{ fragment: 'key-2', origin: 'derived' }],
    });
    expect(await wallet.notices.list()).toEqual([]);
  });

  test('a delayed write is not sent over a change made meanwhile', async () => {
    const { wallet, identityId, did, write, detail, addTheirs } = await shared();
    await wallet.drafts.enqueue(identityId, [service('ours')]);
    node.faults.dropRequest(EXECUTE, Infinity);
    const { id } = await write({ kind: 'publish' });
    node.faults.clear();
    await addTheirs('theirs');

    wallet.time.offset += MINUTE;
    await wallet.outbox.resume();
    expect(await wallet.outbox.pending()).toMatchObject([
      { id, hold: 'overtaken', canSendAgain: false },
    ]);
    expect(await servicesOf(did)).toEqual(['theirs']);
    expect((await detail()).steps).toHaveLength(1);

    await write({ kind: 'publish' });
    expect(await servicesOf(did)).toEqual(['theirs', 'ours']);
    expect(await wallet.outbox.pending()).toEqual([]);
  });

  test('a stopped creation is not made a second time, and may still arrive', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
    const publish = () => wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    node.faults.dropRequest(EXECUTE, Infinity);
    const { id } = await publish();
    await wallet.outbox.stop(id);
    node.faults.clear();
    await expect(publish()).rejects.toMatchObject(coded('busy', 'The creation of “Work” may'));

    await wallet.drafts.enqueue(identityId, [service('later')]);
    await wallet.outbox.sendAgain(id);
    expect(await wallet.views.detail(identityId)).toMatchObject({
      state: 'active',
      steps: [{ updates: [service('later')] }],
    });
    await publish();
    expect(await servicesOf((await wallet.views.detail(identityId)).did)).toEqual(['later']);
  });

  test('a creation that another copy has under way comes with a merge', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
    const copy = browser();
    await copy.restore(await wallet.backups.create(PASSWORD), PASSWORD);
    node.faults.dropRequest(EXECUTE, Infinity);
    await copy.writes.quoteAndConfirm({ kind: 'publish', identityId });
    node.faults.clear();

    await wallet.restore(await copy.backups.create(PASSWORD), PASSWORD);
    const { duplicate } = await wallet.writes.quote({ kind: 'publish', identityId });
    expect(duplicate).toMatchObject({ hold: 'restored' });
  });

  test('a coin spent from another device gives a plain sentence', async () => {
    const { wallet, write } = await published();
    node.faults.dropRequest(EXECUTE, Infinity);
    const { id } = await write({ kind: 'update', updates: [service('a')] });
    node.faults.clear();

    const twin = await fundedWallet({ ...node, fund() {} }, { phrase: wallet.phrase });
    await publishIdentity(twin);
    await wallet.outbox.resume();
    expect((await wallet.outbox.status(id)).outcome.failure).toMatchObject(
      coded('conflict', 'used somewhere else'),
    );
  });

  test('writes at the same moment never share a coin or a cap version', async () => {
    const wallet = await fundedWallet(node);
    const identities = await Promise.all(
      ['a', 'b', 'c'].map((name) => publishIdentity(wallet, name)),
    );
    const statuses = await Promise.all(
      identities.map(({ did }) => wallet.updateIdentity(did).createService(service('s')).apply()),
    );
    expect(statuses.map(({ outcome }) => outcome.status)).toEqual(Array(3).fill('confirmed'));
  });

  test('confirming twice sends once, and a higher cost is not accepted', async () => {
    const { wallet } = await published();
    const to = `0x${'77'.repeat(32)}`;
    const intent = { kind: 'send', methodId: wallet.methodId, account: 0, to, amount: '5' };
    const { fingerprint, price } = await wallet.writes.quote(intent);
    const terms = { writeId: 'once', fingerprint, costLimit: price.cost.limit, sponsored: false };

    await expect(wallet.writes.confirm(intent, { ...terms, costLimit: '1' })).rejects.toThrow(
      'cost has gone up',
    );
    await expect(wallet.writes.confirm({ ...intent, amount: '6' }, terms)).rejects.toThrow(
      'This changed',
    );
    await Promise.all([wallet.writes.confirm(intent, terms), wallet.writes.confirm(intent, terms)]);
    const { funds } = await wallet.networks.method(wallet.methodId);
    expect(await funds.balanceOf(to)).toBe('5');
  });

  test('many small coins are gathered, across pages', async () => {
    const wallet = await fundedWallet({ ...node, fund() {} });
    for (let coins = 0; coins < 20; coins++) node.fund(wallet.address, 2_000_000n);
    node.faults.pageSize(3);
    expect((await publishIdentity(wallet)).did).toMatch(/^did:iota:/);
  });

  test('a sponsored write whose reply is lost is still found', async () => {
    const { wallet, did, write } = await published();
    const balance = async () => (await wallet.funds.overview(wallet.methodId)).accounts[0].balance;
    const before = await balance();
    node.faults.dropReply('execute_tx');
    expect((await write({ kind: 'update', updates: [service('free')] }, true)).outcome.status).toBe(
      'confirmed',
    );
    expect([await servicesOf(did), await balance()]).toEqual([['free'], before]);
  });
});

describe('control', () => {
  const stranger = `0x${'5c'.repeat(32)}`;

  test('a change that would lock everyone out is refused', async () => {
    const { wallet, changeControl, detail } = await published();
    const [own] = (await detail()).control.controllers;
    await expect(changeControl({ remove: [own.id] })).rejects.toThrow('at least one controller');
    await expect(changeControl({ threshold: 2 })).rejects.toThrow('would need 2 votes');
    await expect(changeControl({ add: [{ address: '0x5c', weight: 1 }] })).rejects.toThrow(
      '64 hex digits',
    );
    await expect(changeControl({ add: [{ address: wallet.address, weight: 1 }] })).rejects.toThrow(
      'already a controller',
    );
  });

  test('a stopped change is reviewed again, and not just sent', async () => {
    const { wallet, changeControl } = await published();
    node.faults.dropRequest(EXECUTE, Infinity);
    const { id } = await changeControl({ add: [{ address: stranger, weight: 1 }] });
    await wallet.outbox.stop(id);
    expect(await wallet.outbox.pending()).toMatchObject([{ id, canSendAgain: false }]);
  });

  test('a proposal expires, and can then be removed', async () => {
    const { wallet, identityId, write, changeControl, detail } = await published();
    await changeControl({ add: [{ address: stranger, weight: 1 }], threshold: 2 });
    expect((await write({ kind: 'deactivate' })).outcome.proposed).toBe(true);
    const [{ id: proposalId, ...proposal }] = (await detail()).control.proposals;
    expect(proposal).toMatchObject({
      action: { kind: 'deactivate' },
      expired: false,
      expiresAt: expect.any(Number),
    });
    await expect(write({ kind: 'proposal', proposalId, act: 'execute' })).rejects.toThrow(
      'not have enough approvals',
    );

    node.advanceEpoch(8);
    await wallet.identities.refresh(identityId);
    expect((await detail()).control.proposals[0].expired).toBe(true);
    await write({ kind: 'proposal', proposalId, act: 'remove' });
    expect((await detail()).control.proposals).toEqual([]);
  });

  test('two accounts of one wallet can reweigh each other by proposal', async () => {
    const { wallet, write, changeControl, detail } = await published();
    await wallet.accounts.add('Second');
    const { address } = (await wallet.funds.overview(wallet.methodId)).accounts[1];
    node.fund(address);
    await changeControl({ add: [{ address, weight: 1 }], threshold: 2 });

    const second = (await detail()).control.controllers[1];
    await changeControl({ reweigh: [{ id: second.id, weight: 3 }] });
    const [{ id: proposalId }] = (await detail()).control.proposals;
    await write({ kind: 'proposal', proposalId, act: 'approve' });
    await write({ kind: 'proposal', proposalId, act: 'execute' });
    expect((await detail()).control).toMatchObject({
      threshold: 2,
      controllers: [{ weight: 1 }, { weight: 3, accountName: 'Second' }],
    });
  });
});
