import { messageOf, TesseraError } from '../base/errors.ts';
import { hex } from '../crypto/encoding.ts';
import { decodeHeader, type Header, HEADER_NAME } from './header.ts';
import { type PlainRecord, RECORD_PREFIX, type RecordCipher } from './record-cipher.ts';
import type { Changes, Store } from './store.ts';

const DAMAGED_PREFIX = 'damaged/';
const SET_ASIDE_PREFIX = 'set-aside/';

export interface Health {
  /** Records that could not be read and had no second copy. Their bytes are kept. */
  lost: number;
  /** Whether anything had to be brought back from the second copy. */
  repaired: boolean;
  /** Why the latest write failed, if it did. */
  writeProblem?: string;
}

/**
 * The vault's two stores. The second holds a copy of the header and of the records that cannot be
 * had again. Damaged bytes are copied aside before anything can take their place.
 */
export class Shelves {
  #writeProblem?: string;

  constructor(
    readonly main: Store,
    private readonly second: Store,
    private readonly vitalCollections: string[],
    private readonly version: number,
  ) {}

  async isEmpty(): Promise<boolean> {
    for (const store of [this.main, this.second]) {
      if ((await store.get(HEADER_NAME)) ?? (await store.list(RECORD_PREFIX)).size > 0)
        return false;
    }
    return true;
  }

  /** The second copy counts only when the first is unreadable: it may predate a new password. */
  async header(): Promise<Header | undefined> {
    return (
      decodeHeader(await this.main.get(HEADER_NAME), this.version) ??
      decodeHeader(await this.second.get(HEADER_NAME), this.version)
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

    const copy = await this.second.get(name);
    const recovered = copy && (await cipher.decrypt(name, copy));
    await this.#keepDamaged(recovered ? 'repaired' : 'lost', name, sealed);
    return recovered;
  }

  /** A write has happened once the main store has it. `reconcile` makes up for a missed copy. */
  async write(changes: Changes, cipher: RecordCipher): Promise<void> {
    try {
      await this.main.write(changes);
      this.#writeProblem = undefined;
    } catch (cause) {
      this.#writeProblem = `The browser could not save this. ${messageOf(cause)}`;
      throw new TesseraError('storage', this.#writeProblem, { cause });
    }

    const prefixes = this.#vitalPrefixes(cipher);
    const vital = [...changes].filter(([name]) => prefixes.some((it) => name.startsWith(it)));
    if (vital.length > 0) await this.#writeSecond(new Map(vital));
  }

  /** Mends each store from the other. */
  async reconcile(cipher: RecordCipher): Promise<void> {
    const isSound = async (name: string, bytes?: Uint8Array): Promise<boolean> =>
      name === HEADER_NAME
        ? decodeHeader(bytes, this.version) !== undefined
        : bytes !== undefined && (await cipher.decrypt(name, bytes)) !== undefined;
    const [toMain, toSecond]: [Changes, Changes] = [new Map(), new Map()];

    for (const prefix of this.#vitalPrefixes(cipher)) {
      const [main, second] = await Promise.all([this.main.list(prefix), this.second.list(prefix)]);
      for (const name of new Set([...main.keys(), ...second.keys()])) {
        const [first, copy] = [main.get(name), second.get(name)];
        if (first && copy && hex.encode(first) === hex.encode(copy)) continue;

        if (await isSound(name, first)) toSecond.set(name, first);
        else if (await isSound(name, copy)) {
          toMain
            .set(name, copy)
            .set(`${DAMAGED_PREFIX}repaired/${name}`, first ?? new Uint8Array());
        }
      }
    }
    if (toMain.size > 0) await this.write(toMain, cipher);
    if (toSecond.size > 0) await this.#writeSecond(toSecond);
  }

  async health(): Promise<Health> {
    const names = [...(await this.main.list(DAMAGED_PREFIX)).keys()];
    const having = (fate: string): number =>
      names.filter((name) => name.startsWith(`${DAMAGED_PREFIX}${fate}/`)).length;
    return {
      lost: having('lost'),
      repaired: having('repaired') > 0,
      writeProblem: this.#writeProblem,
    };
  }

  /** Makes room for a new wallet and destroys nothing. `label` tells this one from earlier ones. */
  async setAside(label: string): Promise<void> {
    const [main, second] = await Promise.all([this.main.list(''), this.second.list('')]);
    const live = [...main].filter(([name]) => !name.startsWith(SET_ASIDE_PREFIX));
    const moved = (part: string, entries: [string, Uint8Array][]): [string, Uint8Array][] =>
      entries.map(([name, bytes]) => [`${SET_ASIDE_PREFIX}${label}/${part}/${name}`, bytes]);
    const removed = (names: Iterable<string>): [string, undefined][] =>
      [...names].map((name) => [name, undefined]);

    // Copy, then empty the second store, then the main one: at each stop between, all is still there.
    await this.main.write(new Map([...moved('main', live), ...moved('second', [...second])]));
    await this.second.write(new Map(removed(second.keys())));
    await this.main.write(new Map(removed(live.map(([name]) => name))));
  }

  /** The entries of each wallet that was set aside, as they were in its two stores. */
  async setAsideWallets(): Promise<Record<'main' | 'second', Map<string, Uint8Array>>[]> {
    const wallets = new Map<string, Record<'main' | 'second', Map<string, Uint8Array>>>();
    for (const [fullName, bytes] of await this.main.list(SET_ASIDE_PREFIX)) {
      const [, label = '', part, ...name] = fullName.split('/');
      const wallet = wallets.get(label) ?? { main: new Map(), second: new Map() };
      wallet[part === 'main' ? 'main' : 'second'].set(name.join('/'), bytes);
      wallets.set(label, wallet);
    }
    return [...wallets.values()];
  }

  #vitalPrefixes(cipher: RecordCipher): string[] {
    return [HEADER_NAME, ...this.vitalCollections.map((name) => cipher.prefixOf(name))];
  }

  async #keepDamaged(fate: string, name: string, bytes: Uint8Array): Promise<void> {
    const place = `${DAMAGED_PREFIX}${fate}/${name}`;
    if (!(await this.main.get(place))) await this.main.write(new Map([[place, bytes]]));
  }

  async #writeSecond(changes: Changes): Promise<void> {
    await this.second.write(changes).catch((cause: unknown) => {
      this.#writeProblem = `The second copy of your keys could not be saved. ${messageOf(cause)}`;
    });
  }
}
