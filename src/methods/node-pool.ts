import { hostOf } from '../base/display/text.ts';
import { type ErrorCode, type ErrorDetails, hasCode, TesseraError } from '../base/errors.ts';
import { type HttpReply, send, withPath } from '../base/http.ts';
import { MINUTE, SECOND, sleep } from '../base/time.ts';
import type { Environment } from './environment.ts';

interface Health {
  failures: number;
  restUntil: number;
  problem: TesseraError;
}

const FIRST_REST = SECOND / 4;
const LONGEST_REST = 5 * MINUTE;
/** A request waits this long for an overloaded node. After that, the caller is told. */
const PATIENCE = 2 * SECOND;
const ROUNDS = 3;

const TROUBLES: Partial<Record<number, string>> = {
  429: 'is getting too many requests',
  503: 'is not ready, and may be catching up with the network (HTTP 503)',
};

/** The nodes of one network: tried in order, and left alone for a while when they are overloaded. */
export class NodePool {
  readonly #overloaded = new Map<string, Health>();

  constructor(
    private readonly urls: readonly string[],
    private readonly environment: Environment,
  ) {}

  /** Runs an exchange with the first node that completes it without an `unreachable` error. */
  async withNode<T>(exchange: (url: string) => Promise<T>): Promise<T> {
    const problems = new Map<string, TesseraError>();

    for (let round = 1; ; round++) {
      for (const url of this.urls) {
        const health = this.#overloaded.get(url);
        if (health && this.#restLeft(url) > 0) problems.set(url, health.problem);
        else if (round === 1 || health) {
          try {
            return await exchange(url);
          } catch (error) {
            if (!hasCode(error, 'unreachable')) throw error;
            problems.set(url, error);
          }
        }
      }

      const wait = Math.min(...[...this.#overloaded.keys()].map((url) => this.#restLeft(url)));
      if (round === ROUNDS || wait > PATIENCE) throw allFailed([...problems.values()]);
      await sleep(wait + 1);
    }
  }

  /** For a write, which one node may refuse and another take. `rejected` means that all refused. */
  withWillingNode<T>(exchange: (url: string) => Promise<T>): Promise<T> {
    const refused = new Set<string>();
    return this.withNode(async (url) => {
      try {
        return await exchange(url);
      } catch (error) {
        if (!hasCode(error, 'rejected')) throw error;
        refused.add(url);
        if (this.urls.every((each) => refused.has(each))) throw error;
        throw new TesseraError('unreachable', error.message, { ...error.details, cause: error });
      }
    });
  }

  /**
   * One HTTP request to a node. 429 and 5xx are failures of the node, and not replies.
   * `statusOf` corrects a node that gives a plain answer under such a status.
   */
  async request(
    url: string,
    init: RequestInit,
    path = '',
    statusOf = (reply: HttpReply): number => reply.status,
  ): Promise<HttpReply> {
    const received = await send(this.environment.fetch, withPath(url, path), init);
    const reply = { ...received, status: statusOf(received) };
    if (reply.status !== 429 && reply.status < 500) {
      this.#overloaded.delete(url);
      return reply;
    }

    const trouble = TROUBLES[reply.status] ?? `has a problem of its own (HTTP ${reply.status})`;
    const problem = nodeError('unreachable', url, trouble, { httpStatus: reply.status });
    const failures = (this.#overloaded.get(url)?.failures ?? 0) + 1;
    const asked = Number(reply.headers.get('retry-after')) * SECOND || 0;
    const rest = Math.min(Math.max(asked, FIRST_REST * 2 ** (failures - 1)), LONGEST_REST);
    this.#overloaded.set(url, { failures, problem, restUntil: this.environment.clock() + rest });
    throw problem;
  }

  #restLeft(url: string): number {
    return Math.max(0, (this.#overloaded.get(url)?.restUntil ?? 0) - this.environment.clock());
  }
}

/** `problem` follows the node's name, as in "runs no indexer". */
export function nodeError(
  code: ErrorCode,
  url: string,
  problem: string,
  details?: ErrorDetails,
): TesseraError {
  const host = hostOf(url);
  return new TesseraError(code, `${host} ${problem}.`, { ...details, host });
}

/** The message tells of every node, and the details of the first. */
function allFailed(problems: TesseraError[]): TesseraError {
  const message = problems.map((problem) => problem.message).join(' ');
  return new TesseraError('unreachable', message, problems[0]?.details);
}
