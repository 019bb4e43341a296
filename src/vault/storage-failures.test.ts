import { describe, expect, test } from 'vitest';
import { filled, KEYS, NOTES, PASSKEY, SECRET } from '../../test/support/vault.ts';
import { coded } from '../../test/support/wallet.ts';
import { MemorySessionStore, MemoryStore } from './memory-store.ts';

const RAW = 'Internal error 0x5e in 000003.log';
const failing = (error) => () => Promise.reject(error);
const addNote = (vault) => vault.transact((tx) => tx.put(NOTES, 'c', 'third'));

test.each([
  [new DOMException('', 'QuotaExceededError'), 'disk is full'],
  [new Error('IO error: .../000003.log: FILE_ERROR_NO_SPACE (ChromeMethodBFE: 3)'), 'disk is full'],
  [new Error('IO error: .../LOCK: FILE_ERROR_ACCESS_DENIED'), 'not allowed'],
  [new Error('Corruption: block checksum mismatch'), 'damaged'],
  [new DOMException('The database connection is closing.', 'InvalidStateError'), 'closed'],
  [new DOMException('The transaction was aborted.', 'AbortError'), 'broke off'],
  [new DOMException('Internal error opening backing store.', 'UnknownError'), 'disk gave an error'],
  [new DOMException('The requested version (1) is less.', 'VersionError'), 'newer Tessera'],
  [null, 'no known reason'],
])('%s is put as "%s"', async (cause, words) => {
  const { vault, main } = await filled();
  main.write = failing(cause);
  const error = await addNote(vault).catch((it) => it);
  expect(error).toMatchObject({ ...coded('storage', words), cause });
  expect(error.message).toMatch(/^The browser could not save the wallet\. .* before is kept\.$/);
  expect(await vault.list(NOTES)).toHaveLength(2);
});

describe('whichever call to a store fails', () => {
  const ACTIONS = {
    status: (vault) => vault.status(),
    health: (vault) => vault.health(),
    get: (vault) => vault.get(KEYS, 'k'),
    list: (vault) => vault.list(KEYS),
    transact: addNote,
    unlock: (vault) => vault.unlock('old'),
    changePassword: (vault) => vault.changePassword('old', 'new'),
    addPasskey: (vault) => vault.addPasskey('old', PASSKEY, SECRET),
    keepUnlocked: (vault) => vault.keepUnlocked(),
    dismissDamage: (vault) => vault.dismissDamage(),
    setAside: (vault) => vault.lock().then(() => vault.setAside()),
    setAsideWallets: (vault) => vault.setAsideWallets(),
    guardSetAside: (vault) => vault.guardSetAside(async () => undefined),
  };

  test.each(Object.keys(ACTIONS))('%s succeeds, or fails in plain words', async (action) => {
    const errors = [];
    for (const store of ['main', 'second', 'session']) {
      for (const method of ['get', 'list', 'write', 'set', 'remove']) {
        const session = new MemorySessionStore();
        const scene = { ...(await filled({ sessionStore: session })), session };
        scene[store][method] = failing(new Error(RAW));
        const vault = scene.reopen({ sessionStore: session });
        await ACTIONS[action](vault).catch((error) => errors.push(error));
      }
    }
    expect(errors).not.toEqual([]);
    for (const { code, message } of errors) {
      expect(code, message).toBe('storage');
      expect(message).not.toContain(RAW);
    }
  });
});

describe('when the session store fails', () => {
  const full = failing(new Error('Session storage quota bytes exceeded. Values were not stored.'));

  test('a change that was saved is not called failed', async () => {
    const sessionStore = new MemorySessionStore();
    const snapshot = { collection: 'notes', of: (records) => records.list(NOTES) };
    const { vault } = await filled({ sessionStore, snapshot });
    const set = sessionStore.set.bind(sessionStore);
    sessionStore.set = (name, value) => (value.snapshot ? full() : set(name, value));
    await addNote(vault);
    expect(await vault.list(NOTES)).toHaveLength(3);
  });

  test('a new wallet is said to be saved', async () => {
    const sessionStore = Object.assign(new MemorySessionStore(), { set: full });
    const stores = { store: new MemoryStore(), secondStore: new MemoryStore(), sessionStore };
    const vault = (await filled()).reopen(stores);
    await expect(vault.create('new', async () => {})).rejects.toMatchObject({
      code: 'storage',
      message: expect.stringMatching(/^The wallet was saved, but .* is full/),
    });
    expect(await vault.status()).toBe('locked');
  });

  test('a wallet that could not be locked is said to be open', async () => {
    const sessionStore = Object.assign(new MemorySessionStore(), { remove: full });
    const { vault } = await filled({ sessionStore });
    await expect(vault.lock()).rejects.toMatchObject(coded('storage', 'is not locked'));
    expect(await vault.status()).toBe('unlocked');
  });
});
