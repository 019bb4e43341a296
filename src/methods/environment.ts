import type { Fetch } from '../base/http.ts';
import type { Clock } from '../base/time.ts';

/** What a method needs from the world. */
export interface Environment {
  /** For the nodes that the person configured. */
  fetch: Fetch;
  clock: Clock;
}
