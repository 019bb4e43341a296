import type { Fetch } from '../base/http.ts';
import type { Clock } from '../base/time.ts';

/** What a method needs from the world. */
export interface Environment {
  /** For the nodes that the person configured. */
  fetch: Fetch;
  clock: Clock;
  /** Lets a method keep what it has verified across restarts. Losing it costs only time. */
  memory?: Memory;
}

/** JSON values by name. Only our own code writes there. */
export interface Memory {
  get(name: string): Promise<unknown>;
  set(name: string, value: unknown): Promise<void>;
}
