import { normalizeIotaAddress } from '@iota/iota-sdk/utils';
import { encodeContents } from '../move/codec.ts';
import { CLOCK, COIN } from '../move/types.ts';
import { opaqueDigest } from './hashes.ts';
import { EPOCH_DURATION_MS } from './protocol.ts';
import { owningAddress, type State, type StoredObject, type TransactionRecord } from './state.ts';

export const CLOCK_ID = normalizeIotaAddress('0x6');

/** The clock ticks between transactions, so versions skip numbers as they do on a real network. */
const CLOCK_TICKS_PER_CHECKPOINT = 4;

/** What executing a transaction comes to. A dry run ends here. */
export interface Outcome {
  record: TransactionRecord;
  written: StoredObject[];
}

/** Holds the state. Every change passes through a method here, which saves it. */
export class Ledger {
  readonly state: State;
  readonly #now: () => number;
  readonly #save: (state: State) => void;
  readonly #listeners: ((outcome: Outcome) => void)[] = [];

  constructor(state: State, now: () => number, save: (state: State) => void) {
    this.state = state;
    this.#now = now;
    this.#save = save;
  }

  /** Chain time never runs backwards, whatever the host's clock does. */
  timeMs(): number {
    return Math.max(Math.floor(this.#now()), this.state.checkpointMs, this.state.epochStartMs);
  }

  /** Epochs pass with time, also while the node is stopped. */
  epoch(): { number: number; startMs: number } {
    const passed = Math.floor((this.timeMs() - this.state.epochStartMs) / EPOCH_DURATION_MS);
    return {
      number: this.state.epoch + passed,
      startMs: this.state.epochStartMs + passed * EPOCH_DURATION_MS,
    };
  }

  object(id: string, timeMs = this.timeMs()): StoredObject | undefined {
    return id === CLOCK_ID ? this.#clock(timeMs) : this.state.objects[id];
  }

  /** In order of id, which is what makes an id usable as a cursor. */
  objectsOwnedBy(address: string): StoredObject[] {
    return Object.values(this.state.objects)
      .filter((object) => owningAddress(object) === address)
      .sort((a, b) => (a.objectId < b.objectId ? -1 : 1));
  }

  coinsOwnedBy(address: string): StoredObject[] {
    return this.objectsOwnedBy(address).filter((object) => object.type === COIN);
  }

  transaction(digest: string): TransactionRecord | undefined {
    return this.state.transactions.findLast((record) => record.digest === digest);
  }

  onCommit(listener: (outcome: Outcome) => void): void {
    this.#listeners.push(listener);
  }

  commit({ record, written }: Outcome): void {
    const { state } = this;
    for (const { objectId } of [...record.mutated, ...record.deleted]) {
      const superseded = state.objects[objectId];
      if (superseded) state.pastObjects.push(superseded);
    }
    for (const { objectId } of record.deleted) {
      Reflect.deleteProperty(state.objects, objectId);
      state.tombstones[objectId] = record.version;
    }
    for (const object of written) state.objects[object.objectId] = object;

    state.transactions.push(record);
    state.checkpoint = record.checkpoint;
    state.checkpointMs = record.timestampMs;
    this.#save(state);
    for (const listener of this.#listeners) listener({ record, written });
  }

  advanceEpoch(by: number): void {
    if (!Number.isSafeInteger(by) || by < 1) {
      throw new RangeError(`Epochs advance by a positive whole number, not by ${by}.`);
    }
    this.state.epoch = this.epoch().number + by;
    this.state.epochStartMs = this.timeMs();
    this.#save(this.state);
  }

  prune(): void {
    this.state.pastObjects = [];
    this.state.tombstones = {};
    this.state.transactions = [];
    this.#save(this.state);
  }

  #clock(timeMs: number): StoredObject {
    const version = 1 + this.state.checkpoint * CLOCK_TICKS_PER_CHECKPOINT;
    return {
      objectId: CLOCK_ID,
      version,
      digest: opaqueDigest(['clock', version]),
      type: CLOCK,
      owner: { Shared: { initial_shared_version: 1 } },
      contents: encodeContents(CLOCK, { id: CLOCK_ID, timestamp_ms: BigInt(timeMs) }),
      previousTransaction: opaqueDigest(['tick', version]),
      storageRebate: '0',
    };
  }
}
