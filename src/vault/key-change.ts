import { TesseraError } from '../base/errors.ts';
import { base64 } from '../crypto/encoding.ts';
import {
  DAMAGED_PREFIX,
  DELETED_PREFIX,
  EARLIER_KEYS_PREFIX,
  type MirroredStore,
  placeFor,
} from './mirrored-store.ts';
import { RECORD_PREFIX, RecordCipher } from './record-cipher.ts';
import type { Changes, Store } from './store.ts';

/**
 * What each store must write to hold every record under a new data key. Names change too, or the
 * old key would still tell which sites and credentials a later copy of the files has.
 */
export async function changesForNewKey(
  stores: MirroredStore,
  oldKey: Uint8Array,
  newKey: Uint8Array,
): Promise<Record<'main' | 'second', Changes>> {
  const [from, to] = await Promise.all([RecordCipher.from(oldKey), RecordCipher.from(newKey)]);
  // The second store may have the last copy of a key, so here it must be readable.
  const copies = await stores.second.list('');
  await stores.reconcile(from, copies);

  const main = await reencrypted(stores.main, from, to);
  // Had the browser emptied the main store just now, the only copies would be deleted below.
  if (!(await stores.mainHeader())) {
    throw new TesseraError('storage', 'The browser emptied its database meanwhile. Try again.');
  }
  const [wasVital, isVital] = [stores.vitalUnder(from), stores.vitalUnder(to)];
  const second: Changes = new Map([...main].filter(([name]) => isVital(name)));

  // Should the second store miss its write, these marks have the next unlock clear it of old copies.
  for (const mark of (await stores.main.list(DELETED_PREFIX)).keys()) {
    if (!copies.has(mark.slice(DELETED_PREFIX.length))) main.set(mark, undefined);
  }
  for (const name of [...main.keys(), ...copies.keys()]) {
    if (!name.startsWith(RECORD_PREFIX) || !wasVital(name)) continue;
    main.set(DELETED_PREFIX + name, new Uint8Array());
    second.set(name, undefined);
  }

  // Damaged bytes cannot be encrypted again, and without their key nothing could be salvaged.
  const entries = [...(await stores.main.list(DAMAGED_PREFIX)), ...main];
  if (entries.some(isDamagedRecord)) {
    const id = String((await stores.main.list(EARLIER_KEYS_PREFIX)).size);
    const plain = { collection: EARLIER_KEYS_PREFIX, id, record: base64.encode(oldKey) };
    main.set(EARLIER_KEYS_PREFIX + id, await to.encrypt(EARLIER_KEYS_PREFIX + id, plain));
  }
  return { main, second };
}

async function reencrypted(store: Store, from: RecordCipher, to: RecordCipher): Promise<Changes> {
  const changes: Changes = new Map();
  await Promise.all(
    [...(await store.list(RECORD_PREFIX))].map(async ([name, sealed]) => {
      changes.set(name, undefined);
      const plain = await from.decrypt(name, sealed);
      if (!plain) return void changes.set(placeFor('lost', name), sealed);
      const newName = to.nameOf(plain.collection, plain.id);
      changes.set(newName, await to.encrypt(newName, plain));
    }),
  );
  return changes;
}

function isDamagedRecord([name, bytes]: [string, Uint8Array | undefined]): boolean {
  const places = [placeFor('lost', RECORD_PREFIX), placeFor('repaired', RECORD_PREFIX)];
  return Boolean(bytes?.length) && places.some((place) => name.startsWith(place));
}
