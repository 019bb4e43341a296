/**
 * `method` is a node's name for a kind of request, or `*` for anything.
 * `times` is 1 unless given, and may be `Infinity`.
 */
export interface Faults {
  /** Waits before handling the request. It is still handled if the client gives up meanwhile. */
  delay(method: string, ms: number, times?: number): void;
  /** Handles the request, then hangs up without an answer. */
  dropReply(method: string, times?: number): void;
  /** Hangs up without handling the request. */
  dropRequest(method: string, times?: number): void;
  /** Answers with this HTTP status instead of handling the request; 429 has `Retry-After: 1`. */
  status(method: string, httpStatus: number, times?: number): void;
  /** Caps the rows of every paged reply. */
  pageSize(rows: number): void;
  clear(): void;
}

export type Mishap = 'dropReply' | 'dropRequest' | { httpStatus: number };

interface Rule<Effect> {
  method: string;
  remaining: number;
  effect: Effect;
}

const DEFAULT_PAGE_SIZE = 50;

/** A request meets at most one delay and then at most one mishap, each in the order planned. */
export class FaultPlan {
  maxPageSize = DEFAULT_PAGE_SIZE;
  #delays: Rule<number>[] = [];
  #mishaps: Rule<Mishap>[] = [];

  readonly controls: Faults = {
    delay: (method, ms, times = 1) => {
      this.#delays.push({ method, remaining: times, effect: ms });
    },
    dropReply: (method, times) => this.#plan(method, 'dropReply', times),
    dropRequest: (method, times) => this.#plan(method, 'dropRequest', times),
    status: (method, httpStatus, times) => this.#plan(method, { httpStatus }, times),
    pageSize: (rows) => {
      if (!Number.isInteger(rows) || rows < 1) throw new RangeError('A page has at least one row.');
      this.maxPageSize = rows;
    },
    clear: () => {
      this.#delays = [];
      this.#mishaps = [];
      this.maxPageSize = DEFAULT_PAGE_SIZE;
    },
  };

  /** Uses up the faults that apply to one request. */
  next(method: string): { delayMs?: number; mishap?: Mishap } {
    return { delayMs: consume(this.#delays, method), mishap: consume(this.#mishaps, method) };
  }

  #plan(method: string, effect: Mishap, times = 1): void {
    this.#mishaps.push({ method, remaining: times, effect });
  }
}

function consume<Effect>(rules: Rule<Effect>[], method: string): Effect | undefined {
  const rule = rules.find((each) => each.remaining > 0 && [method, '*'].includes(each.method));
  if (rule) rule.remaining -= 1;
  return rule?.effect;
}
