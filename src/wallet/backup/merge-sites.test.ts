import { describe, expect, test } from 'vitest';
import { backUp, clock, copyOf, count, merge } from '../../../test/support/merging.ts';
import { newWallet } from '../../../test/support/wallet.ts';

const SITE = 'https://secret-site.example';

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
