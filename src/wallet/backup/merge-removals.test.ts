import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { frozenRelease, offline } from '../../../test/fixtures/releases/frozen.ts';
import { newAuthority } from '../../../test/support/certificates.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { backUp, clock, copyOf, count, merge } from '../../../test/support/merging.ts';
import { startSpecIssuer } from '../../../test/support/openid-issuer.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { ACTIVITY } from '../journal/activity.ts';
import { ANCHORS } from '../credentials/trust.ts';
import { changeSettings } from '../core/settings.ts';
import { BLOCKED } from '../sites/blocked-sites.ts';
import { CONNECTIONS } from '../sites/sites.ts';
import { TIMESTAMPS } from '../timestamps/timestamps.ts';
import { DECISIONS } from '../core/decisions.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

const SITE = 'https://secret-site.example';
const AUTHORITY = newAuthority({ name: 'Secret authority' }).pem;
const CREDENTIAL = await issueJwt(newIssuer(), { vc: { name: 'Secret card' } });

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
    add: (wallet) =>
      wallet.vault.transact((tx) =>
        wallet.activity.record(tx, 'shared', {
          kind: 'disconnected',
          origin: 'https://secret.example',
        }),
      ),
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
