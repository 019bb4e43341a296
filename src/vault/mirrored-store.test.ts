import { describe, expect, test } from 'vitest';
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
import { coded } from '../../test/support/wallet.ts';
import { MemoryStore } from './memory-store.ts';

describe('the second copy', () => {
  describe.each(['main', 'second'])('in the %s store', (side) => {
    test.each([
      ['header', 'damaged', flip],
      ['header', 'gone', remove],
      ['key', 'damaged', flip],
      ['key', 'gone', remove],
    ])('a %s that is %s is mended', async (what, _, harm) => {
      const it = await filled();
      const name = it.names[what];
      const sound = it[side].entries.get(name);
      harm(it[side], name);

      const vault = await it.unlocked();
      expect(await vault.list(KEYS)).toEqual(['key']);
      expect(it[side].entries.get(name)).toEqual(sound);
      expect(await vault.health()).toEqual({ lost: 0, repaired: side === 'main' });
    });
  });

  test('outlives the whole main store', async () => {
    const { main, reopen, unlocked } = await filled();
    main.entries.clear();
    expect(await reopen().status()).toBe('locked');
    expect(await (await unlocked()).list(KEYS)).toEqual(['key']);
  });

  test('is not written over when the main store is wiped while unlocked', async () => {
    const { vault, main } = await filled();
    main.entries.clear();
    await vault.transact(async (tx) => tx.put(KEYS, 'k', (await tx.get(KEYS, 'k')) ?? 'other'));
    expect(await vault.list(KEYS)).toEqual(['key']);
  });

  test('does not bring back a deletion that it missed', async () => {
    const { vault, second, unlocked, names } = await filled();
    second.writesLeft = 0;
    await vault.transact((tx) => tx.delete(KEYS, 'k'));
    second.writesLeft = Infinity;
    expect(await (await unlocked()).list(KEYS)).toEqual([]);
    expect(second.entries.has(names.key)).toBe(false);
  });

  test('does not shut the wallet when it cannot be read', async () => {
    const { second, unlocked } = await filled();
    second.get = second.list = () => Promise.reject(new Error('Corrupt'));
    expect(await (await unlocked()).list(KEYS)).toEqual(['key']);
  });
});

describe('damage', () => {
  test.each([flip, remove])('to both headers is not a new wallet (%#)', async (harm) => {
    const { main, second, reopen } = await filled();
    harm(main, 'header');
    harm(second, 'header');
    const before = structuredClone([main.entries, second.entries]);

    expect(await reopen().status()).toBe('damaged');
    await expect(reopen().unlock('old')).rejects.toMatchObject({ code: 'damaged-vault' });
    await expect(reopen().create('new', async () => {})).rejects.toMatchObject({
      code: 'already-set-up',
    });
    expect([main.entries, second.entries]).toEqual(before);
  });

  test('to one record does not block the rest, even on a full disk', async () => {
    const { vault, main, names } = await filled();
    flip(main, names.note);
    main.writesLeft = 0;
    expect(await vault.list(NOTES)).toEqual(['second']);
  });

  test('is kept and counted when a record is replaced unread', async () => {
    const { vault, main, names } = await filled();
    const damaged = flip(main, names.note);
    await vault.transact((tx) => tx.put(NOTES, 'a', 'again'));
    expect([...main.entries.values()]).toContainEqual(damaged);
    expect((await vault.health()).lost).toBe(1);
  });

  test('to the only copy left is counted', async () => {
    const { main, second, names, unlocked } = await filled();
    remove(main, names.key);
    flip(second, names.key);
    expect((await (await unlocked()).health()).lost).toBe(1);
  });
});

describe('a failed write', () => {
  test('reaches the caller and the health, until one succeeds', async () => {
    const { vault, main } = await filled();
    const add = () => vault.transact((tx) => tx.put(NOTES, 'c', 'third'));
    main.writesLeft = 0;
    await expect(add()).rejects.toMatchObject(coded('storage', 'disk is full'));
    expect((await vault.health()).writeProblem).toContain('disk is full');
    main.writesLeft = Infinity;
    await add();
    expect((await vault.health()).writeProblem).toBeUndefined();
  });

  test('of the second copy is shown until it has been made up for', async () => {
    const { vault, main, second, unlocked } = await filled();
    const addNote = () => vault.transact((tx) => tx.put(NOTES, 'c', 'third'));
    second.writesLeft = 0;
    await vault.transact((tx) => tx.put(KEYS, 'k2', 'later'));
    await addNote();
    expect((await vault.health()).writeProblem).toContain('second copy');

    second.writesLeft = Infinity;
    await addNote();
    expect((await vault.health()).writeProblem).toBeUndefined();
    main.entries.clear();
    expect(await (await unlocked()).get(KEYS, 'k2')).toBe('later');
  });
});

describe('passwords', () => {
  test.each([
    [Infinity, 'new'],
    [1, 'new'],
    [0, 'old'],
  ])(
    'when the second store takes %d more writes, only "%s" works anywhere',
    async (writes, works) => {
      const { vault, main, second, unlocked } = await filled();
      second.writesLeft = writes;
      const outcome = await vault.changePassword('old', 'new').then(
        () => 'new',
        () => 'old',
      );
      expect(outcome).toBe(works);

      const other = works === 'new' ? 'old' : 'new';
      await expect(unlocked(other)).rejects.toMatchObject(WRONG);
      await expect(
        unlocked(other, { store: new MemoryStore(), secondStore: copyOf(second) }),
      ).rejects.toThrow();
      second.writesLeft = Infinity;
      await unlocked(works);
      main.entries.clear();
      expect(await (await unlocked(works)).list(KEYS)).toEqual(['key']);
    },
  );

  test('a change that the main store refuses leaves the old one in both', async () => {
    const { vault, main, second } = await filled();
    const before = main.entries.get('header');
    main.writesLeft = 0;
    await expect(vault.changePassword('old', 'new')).rejects.toMatchObject({ code: 'storage' });
    expect([main, second].map((it) => it.entries.get('header'))).toEqual([before, before]);
  });

  test('a change leaves no old wrapped key in a damaged header', async () => {
    const { vault, main } = await filled();
    const { sealedKey } = JSON.parse(Buffer.from(main.entries.get('header'))).password;
    flip(main, 'header');
    await vault.changePassword('old', 'new');
    expect(Buffer.concat([...main.entries.values()]).includes(sealedKey)).toBe(false);
  });

  test('a weak KDF is upgraded at unlock, but not at the price of unlocking', async () => {
    const { main, second, unlocked } = await filled();
    const stronger = { kdfCost: { memoryKiB: 16, passes: 2 } };
    const passes = () =>
      [main, second].map((it) => JSON.parse(Buffer.from(it.entries.get('header'))).password.passes);
    main.writesLeft = 0;
    expect(await (await unlocked('old', stronger)).list(KEYS)).toEqual(['key']);
    main.writesLeft = Infinity;
    await unlocked('old', stronger);
    expect(passes()).toEqual([2, 2]);
    await unlocked();
    expect(passes()).toEqual([2, 2]);
  });

  test('wrong ones are slowed down, across restarts, until a right one', async () => {
    const { unlocked, time } = await filled();
    const guess = () => expect(unlocked('guess')).rejects.toMatchObject(WRONG);
    for (let n = 0; n < 4; n++) await guess();
    await expect(unlocked()).rejects.toMatchObject(coded('busy', '5 seconds'));
    time.now += 5000;
    await guess();
    await expect(unlocked()).rejects.toMatchObject(coded('busy', '10 seconds'));
    time.now += 10_000;
    await unlocked();
    await guess();
  });
});

test('a passkey needs the password, outlives its change, and is removed from both stores', async () => {
  const { vault, main, reopen } = await filled();
  await expect(vault.addPasskey('guess', PASSKEY, SECRET)).rejects.toMatchObject(WRONG);
  await vault.addPasskey('old', PASSKEY, SECRET);
  await vault.changePassword('old', 'new');

  const later = reopen();
  expect(await later.passkey()).toEqual(PASSKEY);
  await expect(later.unlockWithPasskey(new Uint8Array(32))).rejects.toMatchObject(WRONG);
  await later.unlockWithPasskey(SECRET);
  expect(await later.list(KEYS)).toEqual(['key']);

  await later.removePasskey();
  await expect(reopen().unlockWithPasskey(SECRET)).rejects.toMatchObject(WRONG);
  main.entries.clear();
  await expect(reopen().unlockWithPasskey(SECRET)).rejects.toMatchObject(WRONG);
});

test('setting aside needs a locked wallet, and keeps every byte', async () => {
  const { vault, main, second } = await filled();
  const before = { main: new Map(main.entries), second: new Map(second.entries) };
  await expect(vault.setAside()).rejects.toMatchObject({ code: 'forbidden' });
  await vault.lock();
  await vault.setAside();
  expect(await vault.status()).toBe('new');
  expect(await vault.setAsideWallets()).toEqual([before]);
});
