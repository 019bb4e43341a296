import { KeyedMutex } from '../../../base/mutex.ts';
import type { Clock } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { Environment } from '../../environment.ts';
import { NodePool } from '../../node-pool.ts';
import { type ChainState, ChainStore } from './chain/chain-store.ts';
import { IndexReader, type Link, type Reading } from './chain/index-reader.ts';
import { emptyTrail, follow } from './chain/trail.ts';
import type { ChrysalisNetwork } from './driver.ts';
import { CURRENT_LAYOUT } from './format/layout.ts';
import { NodeClient } from './node-client.ts';

/** A DID's chain as it is now. Without `base` and `tip`, it has no valid first message. */
export interface Chain extends ChainState {
  /** The latest integration message. */
  base?: Link;
  /** The latest message of either kind. */
  tip?: Link;
  /** Whether a milestone references the tip. */
  settled: boolean;
  /** How many more messages each index can take. */
  room: { integrations: number; diffs: number };
}

/** One Tangle: its nodes, and what has been verified on it. */
export class Tangle {
  readonly clock: Clock;
  readonly #pool: NodePool;
  readonly #store: ChainStore;
  readonly #perDid = new KeyedMutex();

  constructor(
    readonly network: ChrysalisNetwork,
    environment: Environment,
  ) {
    this.clock = environment.clock;
    this.#pool = new NodePool(network.urls, environment);
    this.#store = new ChainStore(environment.memory);
  }

  /** Runs with the first node that can answer for the DID. */
  withReading<T>(did: Did, exchange: (reading: Reading) => Promise<T>): Promise<T> {
    return this.#pool.withNode((url) => exchange(this.#readingAt(url, did)));
  }

  /** One at a time for a DID, so that a write cannot be posted twice at once. */
  withWriting<T>(did: Did, exchange: (reading: Reading) => Promise<T>): Promise<T> {
    return this.#perDid.run(did, () =>
      this.#pool.withWillingNode((url) => exchange(this.#readingAt(url, did))),
    );
  }

  async chainOf(reading: Reading): Promise<Chain> {
    const { node, did } = reading;
    const known = await this.#store.get(did);

    const reader = new IndexReader(reading);
    const listing = await node.list(reader.index);
    // A private Tangle that was started afresh must not stay blocked by what it once held.
    const isGone = listing.ids.length === 0;
    if (isGone) await this.#store.forget(did);
    const integrations = await follow(reader, listing.ids, {
      known: isGone ? undefined : known?.integrations,
    });

    const id = integrations.links.at(-1);
    if (!id || !integrations.tip) {
      const room = { integrations: listing.room, diffs: 0 };
      return { integrations, diffs: emptyTrail(), settled: false, room };
    }

    const base = { id, content: integrations.tip };
    const diffReader = new IndexReader(reading, base);
    const diffListing = await node.list(diffReader.index);
    const diffs = await follow(diffReader, diffListing.ids, {
      known: known?.integrations.links.at(-1) === id ? known.diffs : undefined,
    });

    const tip = { id: diffs.links.at(-1) ?? id, content: diffs.tip ?? base.content };
    const trails = [integrations, diffs];
    const settled =
      trails.every(({ links, confirmed }) => confirmed === links.length) ||
      (await node.milestoneOf(tip.id)) !== undefined;
    if (settled) for (const trail of trails) trail.confirmed = trail.links.length;

    await this.#store.set(did, { integrations, diffs });
    const room = { integrations: listing.room, diffs: diffListing.room };
    return { integrations, diffs, base, tip, settled, room };
  }

  #readingAt(url: string, did: Did): Reading {
    const node = new NodeClient(this.#pool, url);
    return { node, did, layout: CURRENT_LAYOUT, now: this.clock() };
  }
}
