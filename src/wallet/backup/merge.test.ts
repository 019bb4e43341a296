import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { frozenRelease, offline } from '../../../test/fixtures/releases/frozen.ts';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { newAuthority } from '../../../test/support/certificates.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { startSpecIssuer } from '../../../test/support/openid-issuer.ts';
import {
  fundedWallet,
  newWallet,
  PASSWORD,
  publishIdentity,
  service,
} from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { KEY_IDS, KEYS } from '../../keys/vault-storage.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { ACTIVITY } from '../journal/activity.ts';
import { ANCHORS } from '../credentials/trust.ts';
import { DRAFTS } from '../identities/records.ts';
import { changeSettings } from '../core/settings.ts';
import { BLOCKED } from '../sites/blocked-sites.ts';
import { CONNECTIONS } from '../sites/sites.ts';
import { TIMESTAMPS } from '../timestamps/timestamps.ts';
import { ALL_DECISIONS_NOTED, DECISIONS } from '../core/decisions.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

const SITE = 'https://secret-site.example';
const AUTHORITY = newAuthority({ name: 'Secret authority' }).pem;
const CREDENTIAL = await issueJwt(newIssuer(), { vc: { name: 'Secret card' } });

/** One clock for all copies, on which no two things happen at once. */
let now = Date.now();
const clock = () => ++now;

const backUp = (wallet) => wallet.backups.create(PASSWORD);
const merge = (wallet, file) => wallet.restore(file, PASSWORD);
const count = async (list) => (await list).length;

async function copyOf(wallet, options = {}) {
  const copy = browser({ clock, ...options });
  await merge(copy, await backUp(wallet));
  return copy;
}

/** `isWithdrawn`: whether a removal in a newer backup also removes it from the wallet. */
const THINGS = {
  'a connection': {
    add: (wallet) => wallet.sites.connect(SITE),
    remove: (wallet) => wallet.sites.disconnect(SITE),
    count: (wallet) => count(wallet.sites.list()),
    isWithdrawn: true,
  },
  'a block': {
    add: (wallet) => wallet.blockedSites.set(SITE, true),
    remove: (wallet) => wallet.blockedSites.set(SITE, false),
    count: async (wallet) => Number(await wallet.blockedSites.has(SITE)),
    isWithdrawn: true,
  },
  'an allowed host': {
    add: (wallet) => wallet.trust.allowHosts(['secret-host.example']),
    remove: (wallet) => wallet.trust.allowHosts([]),
    count: async (wallet) => (await wallet.settings()).allowedHosts.length,
    isWithdrawn: true,
  },
  'a trust anchor': {
    add: (wallet) => wallet.trust.addAnchors(AUTHORITY),
    remove: async (wallet) =>
      wallet.trust.removeAnchor((await wallet.trust.anchors())[0].fingerprint),
    count: (wallet) => count(wallet.trust.anchors()),
    isWithdrawn: true,
  },
  activity: {
    add: (wallet) => wallet.vault.transact((tx) => wallet.activity.record(tx, 'shared', 'Secret')),
    remove: (wallet) => wallet.activity.clear(),
    count: (wallet) => count(wallet.activity.search()),
    isWithdrawn: true,
  },
  'a network': {
    add: (wallet) => wallet.networks.add([node.network]),
    remove: (wallet) => wallet.networks.remove(networkIdOf(node.network)),
    count: (wallet) => count(wallet.networks.list()),
  },
  'a credential': {
    add: (wallet) => wallet.credentials.store(CREDENTIAL),
    remove: async (wallet) => wallet.credentials.delete((await wallet.credentials.list())[0].id),
    count: (wallet) => count(wallet.credentials.list()),
  },
  'a receipt': {
    add: (wallet) =>
      wallet.vault.transact((tx) =>
        tx.put(TIMESTAMPS, 'id', { id: 'id', title: 'Secret', madeAt: clock() }),
      ),
    remove: (wallet) => wallet.timestamps.delete('id'),
    count: (wallet) => count(wallet.timestamps.list()),
  },
  'an identity': {
    add: (wallet) => wallet.identities.create({ name: 'Secret', methodId: 'key' }),
    remove: async (wallet) => wallet.removeIdentity((await wallet.views.list())[0].id),
    count: (wallet) => count(wallet.views.list()),
  },
};

describe.each(Object.entries(THINGS))('%s', (_, thing) => {
  async function walletWithIt() {
    const wallet = await newWallet({ clock });
    await thing.add(wallet);
    return wallet;
  }

  test('that was removed stays away, and its note does not name it', async () => {
    const wallet = await walletWithIt();
    const old = await backUp(wallet);
    await thing.remove(wallet);
    await merge(wallet, old);
    expect(await thing.count(wallet)).toBe(0);

    const notes = (await wallet.vault.everything()).filter(
      (it) => it.collection === DECISIONS.name,
    );
    expect(notes).not.toEqual([]);
    expect(JSON.stringify(notes)).not.toMatch(/secret|did:/i);
  });

  test('that was added again outlives a backup from in between, and reaches that copy', async () => {
    const wallet = await walletWithIt();
    await thing.remove(wallet);
    const between = await copyOf(wallet);
    await thing.add(wallet);

    await merge(wallet, await backUp(between));
    await merge(between, await backUp(wallet));
    expect([await thing.count(wallet), await thing.count(between)]).toEqual([1, 1]);
  });

  test(`that a newer backup has removed ${thing.isWithdrawn ? 'goes' : 'is kept'}`, async () => {
    const wallet = await walletWithIt();
    const [old, newer] = [await backUp(wallet), await copyOf(wallet)];
    await thing.remove(newer);

    for (const file of [await backUp(newer), old]) {
      await merge(wallet, file);
      expect(await thing.count(wallet)).toBe(thing.isWithdrawn ? 0 : 1);
    }
    await merge(newer, await backUp(wallet));
    expect(await thing.count(newer)).toBe(0);
  });
});

describe('a site', () => {
  async function connected(options) {
    const wallet = await newWallet({ clock, ...options });
    const identityId = await wallet.identities.create({ name: 'Me', methodId: 'key' });
    return { wallet, identityId, did: await wallet.sites.connect(SITE, identityId) };
  }

  test('sees the identity that was chosen last, and is told when a merge changes that', async () => {
    const told = [];
    const { wallet } = await connected({ onIdentityChanged: (_, did) => told.push(did) });
    const [old, other] = [await backUp(wallet), await copyOf(wallet)];
    const privateDid = await other.sites.connect(SITE);

    for (const file of [await backUp(other), old]) {
      await merge(wallet, file);
      expect(await wallet.sites.list()).toMatchObject([{ did: privateDid }]);
    }
    await other.sites.disconnect(SITE);
    await merge(wallet, await backUp(other));
    expect(told.slice(1)).toEqual([privateDid, null]);
  });

  test('keeps its account when a backup under another phrase has a later one', async () => {
    const [{ wallet, did }, stranger] = [await connected(), await connected()];
    await merge(wallet, await backUp(stranger.wallet));
    expect(await wallet.sites.list()).toMatchObject([{ did }]);
  });

  test('is not connected to an identity that was removed', async () => {
    const { wallet, identityId } = await connected();
    const other = await copyOf(wallet);
    await wallet.removeIdentity(identityId);
    await other.sites.connect('https://later.example', identityId);
    await merge(wallet, await backUp(other));
    expect(await wallet.sites.list()).toEqual([]);
  });

  test('that is blocked in either copy is never connected by a merge', async () => {
    const connecting = await newWallet({ clock });
    const blocking = await copyOf(connecting);
    await connecting.sites.connect(SITE);
    await blocking.blockedSites.set(SITE, true);

    await merge(blocking, await backUp(connecting));
    await merge(connecting, await backUp(blocking));
    for (const wallet of [blocking, connecting])
      expect([await wallet.sites.list(), await wallet.blockedSites.list()]).toEqual([[], [SITE]]);
  });

  test('that was connected here after it was blocked there stays connected', async () => {
    const wallet = await newWallet({ clock });
    const blocking = await copyOf(wallet);
    await blocking.blockedSites.set(SITE, true);
    await wallet.sites.connect(SITE);
    await merge(wallet, await backUp(blocking));
    expect([await count(wallet.sites.list()), await wallet.blockedSites.list()]).toEqual([1, []]);
  });

  test('stays disconnected when the clock has been set back', async () => {
    const wallet = await newWallet();
    await wallet.sites.connect(SITE);
    const old = await backUp(wallet);
    wallet.time.offset = -3_600_000;
    await wallet.sites.disconnect(SITE);
    await merge(wallet, old);
    expect(await wallet.sites.list()).toEqual([]);
  });
});

describe('draft steps', () => {
  async function drafted() {
    const wallet = await fundedWallet(node);
    const { identityId, did } = await publishIdentity(wallet);
    await wallet.drafts.rotateKey(identityId, 'key-1');
    const stepsOf = async (it) => (await it.views.detail(identityId)).steps;
    const publish = (it) => it.writes.quoteAndConfirm({ kind: 'publish', identityId });
    return { wallet, identityId, did, stepsOf, publish, old: await backUp(wallet) };
  }

  test.each([
    ['published', ({ wallet, publish }) => publish(wallet)],
    ['discarded', ({ wallet, identityId }) => wallet.drafts.discard(identityId)],
    [
      'undone',
      async ({ wallet, identityId, stepsOf }) =>
        wallet.drafts.undo(identityId, (await stepsOf(wallet))[0].id),
    ],
  ])('that were %s leave both copies, and no key is lost', async (_, finish) => {
    const scene = await drafted();
    const { wallet, stepsOf, old } = scene;
    const other = await copyOf(wallet, { clock: Date.now });
    const keys = await wallet.vault.list(KEYS);
    await finish(scene);
    // A merge also brings the spare keys with which it renewed the backup's draft.
    const known = (await wallet.vault.everything()).map(({ id }) => id);
    const inUse = async () => (await wallet.vault.list(KEY_IDS)).filter((id) => known.includes(id));
    const bindings = (await inUse()).sort();
    expect(bindings).not.toEqual([]);

    await merge(wallet, old);
    await merge(other, await backUp(wallet));
    expect([await stepsOf(wallet), await stepsOf(other)]).toEqual([[], []]);
    expect((await inUse()).sort(), 'no retired key is in use').toEqual(bindings);
    for (const it of [wallet, other])
      expect(await it.vault.list(KEYS)).toEqual(expect.arrayContaining(keys));
  });

  test('that a lost copy published do not reach a wallet from the phrase', async () => {
    const { wallet, did, publish, old } = await drafted();
    await publish(wallet);
    const again = await newWallet({ networks: [node.network], phrase: wallet.phrase });
    const id = await again.identities.watch(did);
    await merge(again, old);
    expect(await again.views.detail(id)).toMatchObject({ steps: [], canSignIn: true });
  });

  test('that were added here stay when the other copy has published the identity', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'New', methodId: wallet.methodId });
    const other = await copyOf(wallet, { clock: Date.now });
    await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    await other.drafts.enqueue(identityId, [service('blog')]);

    const [ofWallet, ofOther] = [await backUp(wallet), await backUp(other)];
    await merge(other, ofWallet);
    await merge(wallet, ofOther);
    for (const it of [wallet, other])
      expect(await it.views.detail(identityId)).toMatchObject({
        changes: [{ part: 'service', name: 'blog' }],
        steps: [{ updates: [service('blog')] }],
      });
  });

  test('stay out when two wallets without notes may have published them', async () => {
    const { wallet, identityId, stepsOf, publish } = await drafted();
    const forget = () =>
      wallet.vault.transact((tx) =>
        Promise.all([tx.clear(DECISIONS), tx.clear(ALL_DECISIONS_NOTED)]),
      );
    await forget();
    const old = await backUp(wallet);
    await publish(wallet);
    await wallet.drafts.rotateKey(identityId, 'key-2');
    await publish(wallet);
    await forget();

    await merge(wallet, old);
    expect(await stepsOf(wallet)).toEqual([]);
  });

  test('do not bring back an identity that was published and then removed', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'Brief', methodId: wallet.methodId });
    const old = await backUp(wallet);
    await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    await wallet.removeIdentity(identityId);
    await merge(wallet, old);
    expect([await wallet.views.list(), await wallet.vault.list(DRAFTS)]).toEqual([[], []]);
  });

  test('of a removed identity stay out, but a key that was pasted into one comes', async () => {
    const { wallet, identityId } = await drafted();
    const other = await copyOf(wallet, { clock: Date.now });
    const pasted = {
      fragment: 'pasted',
      curve: 'Ed25519',
      relationships: [],
      privateKey: '42'.repeat(32),
    };
    await other.drafts.addKey(identityId, pasted);
    await other.drafts.enqueue(identityId, [service('blog')]);
    await wallet.removeIdentity(identityId);

    await merge(wallet, await backUp(other));
    expect(await wallet.vault.list(DRAFTS)).toEqual([]);
    expect(await wallet.vault.list(KEYS)).toEqual(
      expect.arrayContaining(await other.vault.list(KEYS)),
    );
  });
});

test('a merge says what it left out, and brings a deleted credential back on request', async () => {
  const wallet = await newWallet({ clock });
  const things = [THINGS['a connection'], THINGS['a credential']];
  for (const thing of things) await thing.add(wallet);
  const [old, other] = [await backUp(wallet), await copyOf(wallet)];
  for (const thing of things) await thing.remove(wallet);

  const site = { topic: 'connection', name: 'secret-site.example' };
  const card = { topic: 'credential', name: 'Secret card' };
  expect(await merge(wallet, old)).toEqual(
    [site, card].map((it) => ({ ...it, outcome: 'left-out' })),
  );
  expect(await merge(other, await backUp(wallet))).toEqual([
    { ...site, outcome: 'withdrawn' },
    { ...card, outcome: 'kept' },
  ]);

  await wallet.restore(old, PASSWORD, { bringsBackDeleted: true });
  expect(await Promise.all(things.map((thing) => thing.count(wallet)))).toEqual([0, 1]);
  expect(
    await merge(wallet, await backUp(other)),
    'the deletion is no longer the last word',
  ).toEqual([]);
});

test('an offer that the person stopped waiting for is not asked for again', async () => {
  const issuer = await startSpecIssuer({ deferred: true });
  onTestFinished(() => issuer.close());
  const [wallet, site] = [await newWallet(), 'http://localhost'];
  await wallet.credentialOffers.accept(
    'id',
    await wallet.credentialOffers.resolve(issuer.offer(), site),
    {},
    site,
  );
  const old = await backUp(wallet);
  await wallet.credentialOffers.cancel('id');
  await merge(wallet, old);
  expect(await wallet.credentialOffers.awaited()).toEqual([]);
});

describe('a backup from release 0.1.0', () => {
  const release = frozenRelease('0.1.0');
  const consentIn = async (wallet) => ({
    sites: await count(wallet.sites.list()),
    anchors: await count(wallet.trust.anchors()),
    hosts: (await wallet.settings()).allowedHosts,
    blocked: await wallet.blockedSites.list(),
  });

  test('gives no consent back that its wallet withdrew without a note', async () => {
    const wallet = release.browser();
    await wallet.unlock(PASSWORD);
    await wallet.vault.transact(async (tx) => {
      for (const it of [CONNECTIONS, ANCHORS, BLOCKED, ACTIVITY]) await tx.clear(it);
      await changeSettings(tx, { allowedHosts: [] });
    });
    await merge(wallet, release.backup);
    expect(await consentIn(wallet)).toEqual({
      sites: 0,
      anchors: 0,
      hosts: [],
      blocked: ['https://blocked.example'],
    });
  });

  test('gives all of it to a new wallet from the same phrase', async () => {
    const original = release.browser();
    await original.unlock(PASSWORD);
    const wallet = await newWallet({ phrase: release.facts.phrases.own, fetch: offline });
    await merge(wallet, release.backup);
    expect(await consentIn(wallet)).toEqual(await consentIn(original));
  });
});
