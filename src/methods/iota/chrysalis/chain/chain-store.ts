import { isObject, sameJson } from '../../../../base/json.ts';
import type { Did } from '../../../../did/did.ts';
import type { Memory } from '../../../environment.ts';
import type { Trail } from './trail.ts';

export interface ChainState {
  integrations: Trail;
  /** Of the latest integration message. */
  diffs: Trail;
}

/** Raised when the state or the rules of verification change, so that old results are dropped. */
const FORMAT = 1;
const MAX_CHAINS = 64;

/** The verified chains of the DIDs that were read most recently. */
export class ChainStore {
  readonly #recent = new Map<Did, ChainState>();

  constructor(private readonly memory: Memory | undefined) {}

  async get(did: Did): Promise<ChainState | undefined> {
    const recent = this.#recent.get(did);
    if (recent) return recent;

    // Memory only saves time, so a failure of it must not fail a resolution.
    const stored = await this.memory?.get(nameOf(did)).catch(() => undefined);
    if (!isObject(stored) || stored.format !== FORMAT) return undefined;
    this.#keep(did, stored.state as ChainState);
    return stored.state as ChainState;
  }

  async set(did: Did, state: ChainState): Promise<void> {
    const changed = this.memory && !sameJson(this.#recent.get(did), state);
    this.#keep(did, state);
    if (changed) await this.#store(did, { format: FORMAT, state });
  }

  async forget(did: Did): Promise<void> {
    if (this.#recent.delete(did)) await this.#store(did, null);
  }

  #keep(did: Did, state: ChainState): void {
    this.#recent.delete(did);
    this.#recent.set(did, state);
    const [oldest] = this.#recent.keys();
    if (oldest && this.#recent.size > MAX_CHAINS) this.#recent.delete(oldest);
  }

  async #store(did: Did, value: unknown): Promise<void> {
    await this.memory?.set(nameOf(did), value).catch(() => undefined);
  }
}

function nameOf(did: Did): string {
  return `chain:${did}`;
}
