import { messageOf } from '../base/errors.ts';
import { hex } from '../crypto/encoding.ts';
import { decodeHeader, type Header, HEADER_NAME } from './header.ts';
import { type PlainRecord, RECORD_PREFIX, type RecordCipher } from './record-cipher.ts';
import { setAside } from './set-aside.ts';
import { withPlainFailures } from './storage-failures.ts';
import type { Changes, Store } from './store.ts';

// What the main store holds beside the header and the records.

export const DAMAGED_PREFIX = 'damaged/';
/** Marks what was deleted on purpose, so that a second copy that missed it cannot bring it back. */
export const DELETED_PREFIX = 'deleted/';
/** Marks the damage that the person has been told of. */
const SEEN_PREFIX = 'seen/';
/** Data keys that were replaced while damaged bytes were kept, each under the key after it. */
export const EARLIER_KEYS_PREFIX = 'earlier-keys/';

export function placeFor(fate: 'repaired' | 'lost', name: string): string {
  return `${DAMAGED_PREFIX}${fate}/${name}`;
}

export interface Health {
  /** Records that could not be read and had no second copy. Their bytes are kept. */
  lost: number;
  /** Whether anything had to be brought back from the second copy. */
  repaired: boolean;
  /** Why the latest write failed, if it did. */
  writeProblem?: string;
  /** Says that a store is less private than it should be. */
  warning?: string;
}

/**
 * The vault's two stores. The second holds a copy of the header and of the records that cannot be
 * had again. Damaged bytes are copied aside before anything can take their place.
 */
export class MirroredStore {
  readonly main: Store;
  readonly second: Store;
  readonly #warning: () => Promise<string | undefined>;
  #mainProblem?: string;
  #secondProblem?: string;
  #owed: Changes = new Map();

  constructor(
    main: Store,
    second: Store,
    private readonly vitalCollections: string[],
    private readonly version: number,
  ) {
    this.main = withPlainFailures(main, 'the wallet', 'What was saved before is kept.');
    this.second = withPlainFailures(second, 'the second copy of your keys', 'The first is kept.');
    this.#warning = async () => second.warning?.();
  }

  async isEmpty(): Promise<boolean> {
    for (const store of [this.main, this.second]) {
      if (await store.get(HEADER_NAME)) return false;
      if ((await store.list(RECORD_PREFIX)).size > 0) return false;
    }
    return true;
  }

  /** The second copy counts only when the first is unreadable: it may predate a new password. */
  async header(): Promise<Header | undefined> {
    return (
      (await this.mainHeader()) ?? decodeHeader(await this.second.get(HEADER_NAME), this.version)
    );
  }

  /** Undefined for a record that is damaged in both places. */
  async open(
    cipher: RecordCipher,
    name: string,
    sealed: Uint8Array,
  ): Promise<PlainRecord | undefined> {
    const plain = await cipher.decrypt(name, sealed);
    if (plain) return plain;

    const recovered = await this.#openCopy(cipher, name);
    const place = placeFor(recovered ? 'repaired' : 'lost', name);
    // A full disk must not stop reading. `write` keeps the bytes too, before it replaces them.
    if (!(await this.main.get(place))) {
      await this.#writeMain(new Map([[place, sealed]])).catch(() => undefined);
    }
    return recovered;
  }

  /** A write has happened once the main store has it. `reconcile` makes up for a missed copy. */
  async write(changes: Changes, cipher: RecordCipher): Promise<void> {
    const isVital = this.vitalUnder(cipher);
    const vital = [...changes].filter(([name]) => isVital(name));

    const toMain = new Map([...changes, ...(await this.#damageUnder(changes, cipher))]);
    for (const [name, value] of vital) {
      toMain.set(DELETED_PREFIX + name, value ? undefined : new Uint8Array());
    }
    await this.#writeMain(toMain);
    if (vital.length > 0 || this.#owed.size > 0) await this.#trySecond(new Map(vital));
  }

  /**
   * For a header that ends a password or a passkey. The old second copy goes first, so that no
   * stop or failure leaves it behind as a way in. The main store must hold a sound header.
   */
  async replaceHeader(
    header: Uint8Array,
    alongside?: Record<'main' | 'second', Changes>,
  ): Promise<void> {
    const old = await this.main.get(HEADER_NAME);
    const changes: Changes = new Map(alongside?.main).set(HEADER_NAME, header);
    // A damaged header that was kept may still hold the old wrapped key intact.
    for (const kept of [placeFor('repaired', HEADER_NAME), placeFor('lost', HEADER_NAME)]) {
      if (await this.main.get(kept)) changes.set(kept, new Uint8Array());
    }

    try {
      await this.#writeSecond(new Map([[HEADER_NAME, undefined]]));
      await this.#writeMain(changes);
    } catch (error) {
      await this.#trySecond(new Map([[HEADER_NAME, old]]));
      throw error;
    }
    await this.#trySecond(new Map(alongside?.second).set(HEADER_NAME, header));
  }

  /** Undefined once it is lost: the browser can empty the main store while the wallet is unlocked. */
  async mainHeader(): Promise<Header | undefined> {
    return decodeHeader(await this.main.get(HEADER_NAME), this.version);
  }

  /** Mends each store from the other. */
  async reconcile(cipher: RecordCipher, copies?: Map<string, Uint8Array>): Promise<void> {
    const isSound = async (name: string, bytes?: Uint8Array): Promise<boolean> =>
      name === HEADER_NAME
        ? decodeHeader(bytes, this.version) !== undefined
        : bytes !== undefined && (await cipher.decrypt(name, bytes)) !== undefined;
    const toMain: Changes = new Map();
    const toSecond: Changes = new Map();
    const prefixes = this.#vitalPrefixes(cipher);
    const [deleted, second, ...mains] = await Promise.all([
      this.main.list(DELETED_PREFIX),
      copies ?? this.#listSecond(''),
      ...prefixes.map((prefix) => this.main.list(prefix)),
    ]);
    const main = new Map(mains.flatMap((entries) => [...entries]));
    const copied = [...second.keys()].filter(
      (name) => prefixes.some((it) => name.startsWith(it)) || deleted.has(DELETED_PREFIX + name),
    );

    for (const name of new Set([...main.keys(), ...copied])) {
      const [first, copy] = [main.get(name), second.get(name)];
      if (first && copy && hex.encode(first) === hex.encode(copy)) continue;

      if (await isSound(name, first)) toSecond.set(name, first);
      else if (!first && deleted.has(DELETED_PREFIX + name)) toSecond.set(name, undefined);
      else if (await isSound(name, copy)) {
        const place = placeFor('repaired', name);
        toMain.set(name, copy);
        toMain.set(place, first ?? new Uint8Array());
        toMain.set(SEEN_PREFIX + place, undefined);
      } else if (!first) toMain.set(placeFor('lost', name), copy);
    }
    if (toMain.size > 0) await this.#writeMain(toMain);
    if (toSecond.size > 0) await this.#trySecond(toSecond);
  }

  async health(): Promise<Health> {
    const seen = await this.main.list(SEEN_PREFIX);
    const damaged = await this.main.list(DAMAGED_PREFIX);
    const names = [...damaged.keys()].filter((name) => !seen.has(SEEN_PREFIX + name));
    const having = (fate: string): number =>
      names.filter((name) => name.startsWith(`${DAMAGED_PREFIX}${fate}/`)).length;
    return {
      lost: having('lost'),
      repaired: having('repaired') > 0,
      writeProblem: this.#mainProblem ?? this.#secondProblem,
      warning: await this.#warning(),
    };
  }

  /** The person has read of the damage. Its bytes stay. */
  async dismissDamage(): Promise<void> {
    const names = [...(await this.main.list(DAMAGED_PREFIX)).keys()];
    await this.#writeMain(new Map(names.map((name) => [SEEN_PREFIX + name, new Uint8Array()])));
  }

  async setAside(): Promise<void> {
    await setAside({ main: this.main, second: this.second });
    this.#owed = new Map();
    this.#secondProblem = undefined;
  }

  /** Tells the names of which the second store has a copy. */
  vitalUnder(cipher: RecordCipher): (name: string) => boolean {
    const prefixes = this.#vitalPrefixes(cipher);
    return (name) => prefixes.some((it) => name.startsWith(it));
  }

  #vitalPrefixes(cipher: RecordCipher): string[] {
    return [HEADER_NAME, ...this.vitalCollections.map((name) => cipher.prefixOf(name))];
  }

  /** The damaged records that these changes would replace, under the names to keep them by. */
  async #damageUnder(changes: Changes, cipher: RecordCipher): Promise<Changes> {
    const kept: Changes = new Map();
    const names = [...changes.keys()].filter((name) => name.startsWith(RECORD_PREFIX));
    await Promise.all(
      names.map(async (name) => {
        const sealed = await this.main.get(name);
        if (!sealed || (await cipher.decrypt(name, sealed))) return;
        kept.set(
          placeFor((await this.#openCopy(cipher, name)) ? 'repaired' : 'lost', name),
          sealed,
        );
      }),
    );
    return kept;
  }

  async #openCopy(cipher: RecordCipher, name: string): Promise<PlainRecord | undefined> {
    const copy = (await this.#listSecond(name)).get(name);
    return copy && cipher.decrypt(name, copy);
  }

  /** A second store that cannot be read must not shut a sound main one. */
  #listSecond(prefix: string): Promise<Map<string, Uint8Array>> {
    return this.second.list(prefix).catch(() => new Map<string, Uint8Array>());
  }

  async #writeMain(changes: Changes): Promise<void> {
    try {
      await this.main.write(changes);
      this.#mainProblem = undefined;
    } catch (error) {
      this.#mainProblem = messageOf(error);
      throw error;
    }
  }

  /** What fails is tried again with the next write, so the problem ends only when nothing is owed. */
  async #writeSecond(changes: Changes): Promise<void> {
    this.#owed = new Map([...this.#owed, ...changes]);
    try {
      await this.second.write(this.#owed);
      this.#owed = new Map();
      this.#secondProblem = undefined;
    } catch (error) {
      this.#secondProblem = messageOf(error);
      throw error;
    }
  }

  /** Only `health` tells of a failure. */
  #trySecond(changes: Changes): Promise<void> {
    return this.#writeSecond(changes).catch(() => undefined);
  }
}
