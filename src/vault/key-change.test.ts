import { describe, expect, test } from 'vitest';
import { frozenRelease } from '../../test/fixtures/releases/frozen.ts';
import { PASSKEY_SECRET } from '../../test/fixtures/used-wallet.ts';
import {
  copyOf,
  filled,
  flip,
  KEYS,
  NOTES,
  PASSKEY,
  remove,
  SECRET,
  WRONG,
} from '../../test/support/vault.ts';
import { coded, PASSWORD } from '../../test/support/wallet.ts';
import { readSessionSnapshot } from './session-snapshot.ts';
import { decodeHeader, encodeHeader } from './header.ts';
import { MemorySessionStore, MemoryStore } from './memory-store.ts';
import { wrapForPasskey } from './passkey.ts';
import { unwrapKey } from './password.ts';
import { RecordCipher } from './record-cipher.ts';

const headerIn = (store) => decodeHeader(store.entries.get('header'), Infinity);
const keyIn = (store, password) => unwrapKey(headerIn(store).password, password);
const recordNames = (store) => [...store.entries.keys()].filter((name) => name.startsWith('r/'));
const contents = async (vault) => [await vault.list(KEYS), (await vault.list(NOTES)).sort()];
const WHOLE = [['key'], ['first', 'second']];

test('the old key opens and names nothing after a password change', async () => {
  const { vault, main, second, unlocked } = await filled();
  const old = await RecordCipher.from(await keyIn(main, 'old'));
  await vault.changePassword('old', 'new');
  expect(await contents(vault)).toEqual(WHOLE);
  await vault.transact((tx) => tx.put(KEYS, 'later', 'later key'));

  expect([main, second].map((store) => recordNames(store).length)).toEqual([4, 2]);
  for (const store of [main, second]) {
    for (const name of recordNames(store)) {
      expect(await old.decrypt(name, store.entries.get(name))).toBeUndefined();
      expect(name).not.toContain(old.prefixOf('keys'));
    }
  }
  main.entries.clear();
  expect((await (await unlocked('new')).list(KEYS)).sort()).toEqual(['key', 'later key']);
});

/** Counts every call to the three stores, and from the fatal one on lets none through. */
function dyingAt(fatalCall, stores, { isLanding }) {
  const life = { calls: 0, isDead: false };
  const mortal = (store) =>
    new Proxy(store, {
      get: (_, method) =>
        store[method] &&
        (async (...args) => {
          if (!life.isDead && life.calls++ === fatalCall) {
            life.isDead = true;
            if (isLanding) await store[method](...args);
          }
          if (life.isDead) throw new Error('The worker died.');
          return store[method](...args);
        }),
    });
  const entries = Object.entries(stores).map(([name, store]) => [name, mortal(store)]);
  return { life, stores: Object.fromEntries(entries) };
}

test.each([true, false])(
  'a death at any call (which lands: %s) leaves one password, and loses nothing',
  async (isLanding) => {
    const survivors = new Set();
    for (let fatalCall = 0; ; fatalCall++) {
      const sessionStore = new MemorySessionStore();
      const { vault, main, second, time, reopen, unlocked } = await filled({ sessionStore });
      await vault.addPasskey('old', PASSKEY, SECRET);
      const real = { store: main, secondStore: second, sessionStore };
      const { life, stores } = dyingAt(fatalCall, real, { isLanding });
      await reopen(stores)
        .changePassword('old', 'new')
        .catch(() => undefined);
      if (!life.isDead) break;

      // The next worker, in the same browser: it is locked, or it has the right key.
      const next = reopen({ sessionStore });
      const snapshot = await readSessionSnapshot(sessionStore, time.now);
      if ((await next.status()) === 'unlocked') expect(await contents(next)).toEqual(WHOLE);
      else expect(snapshot).toEqual({ isInDoubt: true });

      const opens = (password) =>
        unlocked(password).then(
          () => [password],
          () => [],
        );
      const working = [...(await opens('old')), ...(await opens('new'))];
      expect(working, `after call ${fatalCall}`).toHaveLength(1);
      survivors.add(working[0]);

      const byPasskey = reopen();
      await byPasskey.unlockWithPasskey(SECRET);
      expect(await contents(byPasskey)).toEqual(WHOLE);
      expect(await byPasskey.health()).toEqual({ lost: 0, repaired: false });
      expect(recordNames(second), 'no copy under the other key').toHaveLength(1);
      main.entries.clear();
      expect(await (await unlocked(working[0])).list(KEYS)).toEqual(['key']);
    }
    expect([...survivors]).toEqual(['old', 'new']);
  },
);

describe('meanwhile', () => {
  test('a read that the change overtakes still finds its record', async () => {
    const { vault, main, names } = await filled();
    const get = main.get.bind(main);
    main.get = async (name) => {
      if (name !== names.note) return get(name);
      main.get = get;
      await vault.changePassword('old', 'new');
      return get(name);
    };
    expect(await vault.get(NOTES, 'a')).toBe('first');
  });

  test.each([
    ['lock', 'locked'],
    ['keepUnlocked', 'unlocked'],
  ])('a call of %s holds, and brings no old key back', async (action, status) => {
    const sessionStore = new MemorySessionStore();
    const { vault, main, reopen } = await filled({ sessionStore });
    const write = main.write.bind(main);
    let acting;
    main.write = (changes) => {
      if (changes.has('header')) acting = vault[action]();
      return write(changes);
    };
    await vault.changePassword('old', 'new');
    await acting;

    const next = reopen({ sessionStore });
    expect(await next.status()).toBe(status);
    if (status === 'locked') await next.unlock('new');
    expect(await contents(next)).toEqual(WHOLE);
  });
});

describe('on a failing disk', () => {
  test('a refused change says so, and the wallet stays open under the old key', async () => {
    const sessionStore = new MemorySessionStore();
    const { vault, main, reopen } = await filled({ sessionStore });
    main.writesLeft = 0;
    await expect(vault.changePassword('old', 'new')).rejects.toMatchObject(
      coded('storage', 'The password was not changed'),
    );
    expect(await contents(reopen({ sessionStore }))).toEqual(WHOLE);
  });

  test('nothing is written under the old key once a "failed" change turns out to be kept', async () => {
    const { vault, main, unlocked } = await filled();
    const write = main.write.bind(main);
    main.write = async (changes) => {
      await write(changes);
      if (changes.has('header')) throw new Error('IO error: sync');
    };
    await expect(vault.changePassword('old', 'new')).rejects.toMatchObject({ code: 'storage' });
    await expect(vault.transact((tx) => tx.put(KEYS, 'k', 'other'))).rejects.toMatchObject({
      code: 'locked',
    });
    expect(await contents(await unlocked('new'))).toEqual(WHOLE);
  });

  test('a key that only the second store has is carried over, or holds the change up', async () => {
    const { vault, main, second, names } = await filled();
    remove(main, names.key);
    second.list = () => Promise.reject(new Error('IO error'));
    await expect(vault.changePassword('old', 'new')).rejects.toMatchObject({ code: 'storage' });
    delete second.list;
    await vault.changePassword('old', 'new');
    expect(await contents(vault)).toEqual(WHOLE);
  });

  test('the second copy outlives a main store that is wiped in the middle', async () => {
    const { vault, main } = await filled();
    main.list = (prefix) => {
      if (prefix !== 'r/') return MemoryStore.prototype.list.call(main, prefix);
      delete main.list;
      main.entries.clear();
      return main.list(prefix);
    };
    await expect(vault.changePassword('old', 'new')).rejects.toMatchObject({ code: 'storage' });
    await vault.changePassword('old', 'new');
    expect(await vault.list(KEYS)).toEqual(['key']);
  });

  test('a deletion that the second store missed stays deleted', async () => {
    const { vault, second, reopen } = await filled();
    const stale = copyOf(second);
    await vault.transact((tx) => tx.delete(KEYS, 'k'));
    await second.write(stale.entries);
    await vault.changePassword('old', 'new');
    await second.write(new Map([...stale.entries].filter(([name]) => name !== 'header')));

    const later = reopen();
    await later.unlock('new');
    expect(await later.list(KEYS)).toEqual([]);
    expect(recordNames(second)).toEqual([]);
  });

  test('damaged bytes are kept and counted once, with their key under the new one', async () => {
    const { vault, main, names } = await filled();
    const oldKey = await keyIn(main, 'old');
    const damaged = flip(main, names.note);
    await vault.changePassword('old', 'new');

    expect(await vault.list(NOTES)).toEqual(['second']);
    await vault.everything();
    expect((await vault.health()).lost).toBe(1);
    expect(main.entries.get(`damaged/lost/${names.note}`)).toEqual(damaged);
    const cipher = await RecordCipher.from(await keyIn(main, 'new'));
    const { record } = await cipher.decrypt('earlier-keys/0', main.entries.get('earlier-keys/0'));
    expect(record).toBe(Buffer.from(oldKey).toString('base64'));
  });
});

test('the next key is not sent to a passkey that was written into the files', async () => {
  const { vault, main, reopen } = await filled();
  const planted = await wrapForPasskey(new Uint8Array(32), PASSKEY, SECRET);
  main.entries.set('header', encodeHeader({ ...headerIn(main), passkey: planted }));
  await vault.changePassword('old', 'new');
  await expect(reopen().unlockWithPasskey(SECRET)).rejects.toMatchObject(WRONG);
});

describe('a wallet of release 0.1.0', () => {
  const release = frozenRelease('0.1.0');
  const NEXT = 'mosaics in the sand';
  const byName = (records) =>
    Object.fromEntries(
      records.map(({ collection, id, record }) => [`${collection} ${id}`, record]),
    );

  test('keeps every record and what was set aside, and a passkey that was used once', async () => {
    const stores = release.stores();
    const wallet = release.browser(stores);
    await wallet.unlockWithPasskey(PASSKEY_SECRET);
    expect(await wallet.vault.passkey()).toEqual(PASSKEY);
    const before = [byName(await wallet.vault.everything()), await wallet.vault.setAsideWallets()];
    await wallet.changePassword(PASSWORD, NEXT);

    const { vault } = release.browser(stores);
    await vault.unlockWithPasskey(PASSKEY_SECRET);
    expect([byName(await vault.everything()), await vault.setAsideWallets()]).toEqual(before);
    await release.browser({ ...stores, store: new MemoryStore() }).unlock(NEXT);
  });

  test('says that its passkey needs renewal, and otherwise ends it', async () => {
    const wallet = release.browser();
    await wallet.unlock(PASSWORD);
    expect(await wallet.vault.passkey()).toEqual({ ...PASSKEY, needsRenewal: true });
    await wallet.changePassword(PASSWORD, NEXT);
    expect(await wallet.vault.passkey()).toBeUndefined();
  });
});
