import { networkIdOf } from './message.ts';
import type { Tangle } from './tangle.ts';

/** The node's own name for its network. It is unrelated to the name in a DID. */
export const NETWORK_NAME = 'tessera-sandbox';
export const NETWORK_ID = networkIdOf(NETWORK_NAME);

/** Each may be changed while the node runs. None is saved. */
export interface Settings {
  /** Whether a new milestone references each message at once. At first true. */
  autoConfirm: boolean;
  /** Where the list of an index is cut off. At first 1,000, as on public nodes. */
  maxResults: number;
  /** Whether the node does the proof of work for a message that has none. At first true. */
  remotePow: boolean;
}

export interface Context {
  tangle: Tangle;
  settings: Settings;
}
