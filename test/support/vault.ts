import { MemorySessionStore, MemoryStore } from '../../src/vault/memory-store.ts';
import { collection } from '../../src/vault/records.ts';
import { Vault } from '../../src/vault/vault.ts';
import { QUICK_KDF } from './wallet.ts';

export const [KEYS, NOTES] = [collection('keys'), collection('notes')];
export const PASSKEY = { credentialId: 'AAAA', salt: 'BBBB' };
export const SECRET = new Uint8Array(32).fill(1);
export const WRONG = { code: 'wrong-password' };

class FlakyStore extends MemoryStore {
  writesLeft = Infinity;
  write(changes) {
    return this.writesLeft-- > 0 ? super.write(changes) : Promise.reject(new Error('Disk full'));
  }
}

/** A small vault whose password is "old". Only its keys have a second copy. */
export async function filled(options = {}) {
  const [main, second, time] = [new FlakyStore(), new FlakyStore(), { now: 1 }];
  const reopen = (changes = {}) =>
    new Vault({
      store: main,
      secondStore: second,
      vitalCollections: ['keys'],
      sessionStore: new MemorySessionStore(),
      clock: () => time.now,
      migrations: [],
      kdfCost: QUICK_KDF,
      ...changes,
    });
  const unlocked = async (password = 'old', changes = {}) => {
    const vault = reopen(changes);
    await vault.unlock(password);
    return vault;
  };
  const vault = reopen(options);
  await vault.create('old', async (tx) => {
    tx.put(KEYS, 'k', 'key');
    tx.put(NOTES, 'a', 'first');
    tx.put(NOTES, 'b', 'second');
  });
  const [key, note] = [...main.entries.keys()].filter((name) => name.startsWith('r/'));
  return { vault, main, second, time, reopen, unlocked, names: { header: 'header', key, note } };
}

export function flip(store, name) {
  const bytes = store.entries.get(name).slice();
  bytes[bytes.length - 5] ^= 1;
  store.entries.set(name, bytes);
  return bytes;
}
export const remove = (store, name) => store.entries.delete(name);
export const copyOf = (store) => new MemoryStore(new Map(store.entries));
