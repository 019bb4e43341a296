import { newObjectId } from '../ledger/hashes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Owner, StoredEvent, StoredObject } from '../ledger/state.ts';
import { decodeContents, encodeContents } from '../move/codec.ts';
import type { Coin, ObjectValue } from '../move/values.ts';
import type { CheckedInputs } from './inputs.ts';
import { seal, type LiveObject, type Stamp } from './storage.ts';
import type { Transaction } from './transaction.ts';

export interface Changes {
  written: StoredObject[];
  /** The previous versions of whatever was changed or deleted. */
  replaced: StoredObject[];
}

/**
 * One attempt at a transaction. It works on copies of the ledger's objects,
 * so rolling back is a matter of throwing the session away.
 */
export class Session {
  readonly sender: string;
  readonly epoch: number;
  readonly stamp: Stamp;
  readonly gasCoin: Coin;
  readonly events: StoredEvent[] = [];
  /** The Move call under way. Events are attributed to it. */
  call: { packageId: string; module: string; typeArguments: string[] };

  readonly #ledger: Ledger;
  readonly #originals = new Map<string, StoredObject>();
  readonly #live = new Map<string, LiveObject>();
  /** Mutable inputs get a new version even if nothing in them changes. */
  readonly #alwaysWritten = new Set<string>();
  #idsDrawn = 0;

  constructor(ledger: Ledger, transaction: Transaction, inputs: CheckedInputs) {
    const { packages } = ledger.state;
    const read = [...inputs.objects.map(({ object }) => object), ...inputs.gasCoins];
    const version = Math.max(...read.map((object) => object.version)) + 1;

    this.#ledger = ledger;
    this.sender = transaction.sender;
    this.epoch = ledger.epoch().number;
    this.stamp = { version, transaction: transaction.digest, packages };
    this.call = { packageId: packages[0], module: 'identity', typeArguments: [] };

    for (const { object, mutable } of inputs.objects) {
      this.open(object);
      if (mutable) this.#alwaysWritten.add(object.objectId);
    }
    this.gasCoin = this.#smash(inputs.gasCoins);
  }

  newId(): string {
    return newObjectId(this.stamp.transaction, this.#idsDrawn++);
  }

  /** The type argument of a call that has exactly one. */
  typeArgument(): string {
    return this.call.typeArguments.join();
  }

  /** The session's working copy of an object. */
  open(object: StoredObject): LiveObject {
    const { objectId, type, owner } = object;
    const live = this.#live.get(objectId) ?? {
      type,
      owner,
      value: decodeContents(object) as ObjectValue,
    };
    this.#originals.set(objectId, object);
    this.#live.set(objectId, live);
    return live;
  }

  /** For child objects, which are not among the inputs. */
  load(id: string): LiveObject | undefined {
    if (this.#live.has(id) || this.#originals.has(id)) return this.#live.get(id);
    const stored = this.#ledger.object(id);
    return stored && this.open(stored);
  }

  /** Gives a new or existing object to an owner. */
  put(type: string, value: ObjectValue, owner: Owner): void {
    this.#live.set(value.id, { type, owner, value });
  }

  share(type: string, value: ObjectValue): void {
    this.put(type, value, { Shared: { initial_shared_version: this.stamp.version } });
  }

  delete(id: string): void {
    this.#live.delete(id);
  }

  emit(type: string, value: object): void {
    const { packageId, module: transactionModule } = this.call;
    this.events.push({ packageId, transactionModule, type, contents: encodeContents(type, value) });
  }

  changes(): Changes {
    const sealed = [...this.#live.values()].map((object) => seal(object, this.stamp));
    const isUntouched = ({ objectId, contents }: StoredObject): boolean =>
      !this.#alwaysWritten.has(objectId) && this.#originals.get(objectId)?.contents === contents;
    const untouched = new Set(sealed.filter(isUntouched).map(({ objectId }) => objectId));

    return {
      written: sealed.filter(({ objectId }) => !untouched.has(objectId)),
      replaced: [...this.#originals.values()].filter(({ objectId }) => !untouched.has(objectId)),
    };
  }

  #smash([first, ...others]: CheckedInputs['gasCoins']): Coin {
    const gasCoin = this.open(first).value as Coin;
    this.#alwaysWritten.add(gasCoin.id);
    for (const other of others) {
      gasCoin.balance += (this.open(other).value as Coin).balance;
      this.delete(other.objectId);
    }
    return gasCoin;
  }
}
