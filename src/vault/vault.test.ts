import { expect, test } from 'vitest';
import { QUICK_KDF } from '../../test/support/wallet.ts';
import { MINUTE } from '../base/time.ts';
import { MemorySessionStore, MemoryStore } from './memory-store.ts';
import { collection } from './records.ts';
import { Vault } from './vault.ts';

const NOTES = collection('notes');

async function filledVault(overrides = {}) {
  const time = { now: 0 };
  const options = {
    store: new MemoryStore(),
    secondStore: new MemoryStore(),
    vitalCollections: [],
    sessionStore: new MemorySessionStore(),
    clock: () => time.now,
    migrations: [],
    kdfCost: QUICK_KDF,
    ...overrides,
  };
  const vault = new Vault(options);
  await vault.create('pässword', async (tx) => tx.put(NOTES, 'did:example:1', 'first secret'));
  const afterBrowserRestart = (changes = {}) =>
    new Vault({ ...options, sessionStore: new MemorySessionStore(), ...changes });
  return { vault, options, time, store: options.store, afterBrowserRestart };
}

test('stays unlocked for a new worker, and not for a new browser', async () => {
  const { options, afterBrowserRestart } = await filledVault();
  expect(await new Vault(options).list(NOTES)).toEqual(['first secret']);

  const reopened = afterBrowserRestart();
  await expect(reopened.list(NOTES)).rejects.toMatchObject({ code: 'locked' });
  await expect(reopened.unlock('password')).rejects.toMatchObject({ code: 'wrong-password' });
  await reopened.unlock('pässword'.normalize('NFD'));
  expect(await reopened.get(NOTES, 'did:example:1')).toBe('first secret');
});

test('uses Argon2id with 64 MiB and 3 passes unless told otherwise', async () => {
  const { store } = await filledVault({ kdfCost: undefined });
  expect(JSON.parse(Buffer.from(store.entries.get('header')))).toMatchObject({
    version: 1,
    password: { kdf: 'argon2id', memoryKiB: 65_536, passes: 3 },
  });
});

test('nothing is readable at rest, in values or in names', async () => {
  const { store } = await filledVault();
  const disk = [...store.entries].map(([name, value]) => name + Buffer.from(value)).join();
  expect(disk).not.toMatch(/secret|did:|notes/);
});

test('a value cannot be moved to another name', async () => {
  const { vault, store } = await filledVault();
  await vault.transact((tx) => tx.put(NOTES, 'other', 'second secret'));
  const [a, b] = [...store.entries.keys()].filter((name) => name.startsWith('r/'));
  store.entries.set(a, store.entries.get(b));
  expect(await vault.get(NOTES, 'did:example:1')).toBeUndefined();
  expect((await vault.health()).lost).toBe(1);
});

test('locks by the clock, with no timer, and use does not revive it', async () => {
  const { vault, time, options } = await filledVault();
  time.now = 14 * MINUTE;
  await vault.keepUnlocked();
  time.now = 28 * MINUTE;
  expect(await vault.status()).toBe('unlocked');

  time.now = 29 * MINUTE;
  await vault.keepUnlocked();
  await expect(vault.list(NOTES)).rejects.toMatchObject({ code: 'locked' });
  expect(await options.sessionStore.get('unlocked')).toBeUndefined();
});

test('opens with the idle limit that its records give', async () => {
  const idleLimitIn = async (records) => (await records.list(NOTES)).length * MINUTE;
  const { afterBrowserRestart } = await filledVault();
  const reopened = afterBrowserRestart({ idleLimitIn });
  await reopened.unlock('pässword');
  expect(await reopened.lockDeadline()).toBe(MINUTE);
});

test('a transaction that throws stores nothing, and transactions take turns', async () => {
  const { vault } = await filledVault();
  const failing = vault.transact(async (tx) => {
    await tx.clear(NOTES);
    expect(await tx.list(NOTES)).toEqual([]);
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  expect(await vault.list(NOTES)).toEqual(['first secret']);

  const increment = () =>
    vault.transact(async (tx) => tx.put(NOTES, 'n', ((await tx.get(NOTES, 'n')) ?? 0) + 1));
  await Promise.all(Array.from({ length: 20 }, increment));
  expect(await vault.get(NOTES, 'n')).toBe(20);
});

test('is never taken for locked while it is being created', async () => {
  const seen = [];
  const { options } = await filledVault();
  const vault = new Vault({
    ...options,
    store: new MemoryStore(),
    secondStore: new MemoryStore(),
    sessionStore: new MemorySessionStore(),
    // Called after the header is stored and before the vault opens.
    idleLimitIn: async () => seen.push(await vault.status()) * MINUTE,
  });
  await vault.create('pässword', async () => undefined);
  expect([...seen, await vault.status()]).toEqual(['new', 'unlocked']);
});

test('is never created over another', async () => {
  const { afterBrowserRestart } = await filledVault();
  await expect(afterBrowserRestart().create('new', async () => {})).rejects.toMatchObject({
    code: 'already-set-up',
  });
});

test('migrates once and whole at unlock, and refuses a newer format', async () => {
  const { afterBrowserRestart, store } = await filledVault();
  const shout = async (tx) =>
    tx.put(NOTES, 'did:example:1', `${await tx.get(NOTES, 'did:example:1')}!`);
  const broken = () => Promise.reject(new Error('half way'));

  const before = new Map(store.entries);
  await expect(
    afterBrowserRestart({ migrations: [shout, broken] }).unlock('pässword'),
  ).rejects.toThrow();
  expect(store.entries).toEqual(before);

  await afterBrowserRestart({ migrations: [shout] }).unlock('pässword');
  const newer = afterBrowserRestart({ migrations: [shout] });
  await newer.unlock('pässword');
  expect(await newer.list(NOTES)).toEqual(['first secret!']);
  await expect(afterBrowserRestart().unlock('pässword')).rejects.toMatchObject({
    code: 'newer-format',
  });
});

test('tells which collections a change wrote, and names none when anything may differ', async () => {
  const told = [];
  const { vault, store } = await filledVault({ onChange: (names) => told.push(names) });
  const toldBy = async (act) => {
    told.length = 0;
    await act();
    return told;
  };
  const write = () =>
    vault.transact(async (tx) => {
      await tx.get(collection('only-read'), 'a');
      tx.put(collection('put'), 'a', 1);
      await tx.clear(NOTES);
    });

  expect(await toldBy(write)).toEqual([['put', 'notes']]);
  expect(await toldBy(() => vault.transact((tx) => tx.list(NOTES)))).toEqual([]);
  store.entries.clear();
  expect(await toldBy(write)).toEqual([undefined]);
  expect(await toldBy(write)).toEqual([['put']]);
  expect(await toldBy(() => vault.lock())).toEqual([undefined]);
});

test('counts the records of one collection', async () => {
  const { vault } = await filledVault();
  expect([await vault.count(NOTES), await vault.count(collection('other'))]).toEqual([1, 0]);
});
