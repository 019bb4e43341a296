import * as v from 'valibot';
import { hostOf } from '../base/display/text.ts';
import { hasCode, TesseraError } from '../base/errors.ts';
import { jsonPost } from '../base/http.ts';
import { parseWith } from '../base/schema.ts';
import { jsonFromBytes } from '../crypto/encoding.ts';
import type { Environment } from './environment.ts';
import { nodeError, NodePool } from './node-pool.ts';

export type Schema<T> = v.GenericSchema<unknown, T>;

/** A node's own refusal. It counts as `unreachable` unless the caller knows what it means. */
export class RpcError extends TesseraError {
  constructor(
    readonly rpcCode: number,
    readonly nodeMessage: string,
    host: string,
  ) {
    super('unreachable', `The node refused the request: ${nodeMessage.slice(0, 300)}`, { host });
  }
}

const errorSchema = v.object({ error: v.object({ code: v.number(), message: v.string() }) });

/** The codes with which a node says that it cannot serve, where another node might. */
const NODE_TROUBLE = [-32601, -32603, -32604, -32050];

export interface ChainCheck {
  method: string;
  expected: string;
}

/** JSON-RPC over a pool of nodes, each of which must first show that it is on the right chain. */
export class JsonRpcClient {
  readonly #pool: NodePool;
  readonly #checked = new Set<string>();

  constructor(
    urls: readonly string[],
    private readonly chain: ChainCheck,
    environment: Environment,
    /** Whether another node might serve a request that was refused so. */
    private readonly isTrouble = (error: RpcError): boolean => NODE_TROUBLE.includes(error.rpcCode),
  ) {
    this.#pool = new NodePool(urls, environment);
  }

  /** `isVerdict` picks out the refusals that an indexer sends under the code for its own faults. */
  async call<T>(
    method: string,
    params: unknown[],
    schema: Schema<T>,
    isVerdict?: (error: RpcError) => boolean,
  ): Promise<T> {
    const answer = await this.#pool.withNode(async (url) => {
      await this.#checkChain(url);
      const reply = await this.#ask(url, method, params, schema);
      if (reply instanceof RpcError && this.isTrouble(reply) && !isVerdict?.(reply)) throw reply;
      return reply;
    });
    if (answer instanceof RpcError) throw answer;
    return answer;
  }

  /** Undefined for a refusal that `isAbsence` picks out, which is an answer and not a failure. */
  find<T>(
    method: string,
    params: unknown[],
    schema: Schema<T>,
    isAbsence: (error: RpcError) => boolean,
  ): Promise<T | undefined> {
    return this.call(method, params, schema, isAbsence).catch((error: unknown) => {
      if (error instanceof RpcError && isAbsence(error)) return undefined;
      throw error;
    });
  }

  /**
   * For what a node may lack, because it lags or prunes, and answer with nothing. Asks one node
   * after the other until an answer `isWhole`, and gives the last answer if none is.
   */
  async search<T>(
    method: string,
    params: unknown[],
    schema: Schema<T>,
    isWhole: (answer: T) => boolean,
  ): Promise<T> {
    const lacking: T[] = [];
    try {
      return await this.#pool.withNode(async (url) => {
        await this.#checkChain(url);
        const reply = await this.#ask(url, method, params, schema);
        if (reply instanceof RpcError) throw reply;
        if (isWhole(reply)) return reply;
        lacking.push(reply);
        throw nodeError('unreachable', url, 'lacks what was asked for');
      });
    } catch (error) {
      if (!hasCode(error, 'unreachable') || lacking.length === 0) throw error;
      return lacking.at(-1) as T;
    }
  }

  async #checkChain(url: string): Promise<void> {
    if (this.#checked.has(url)) return;

    const actual = await this.#ask(url, this.chain.method, [], v.string());
    if (actual instanceof RpcError) throw actual;
    if (actual !== this.chain.expected) {
      const problem = `serves chain ${actual.slice(0, 20)}, not ${this.chain.expected}`;
      throw nodeError('unreachable', url, problem);
    }
    this.#checked.add(url);
  }

  async #ask<T>(
    url: string,
    method: string,
    params: unknown[],
    schema: Schema<T>,
  ): Promise<T | RpcError> {
    const what = `The reply from ${hostOf(url)}`;
    const request = jsonPost({ jsonrpc: '2.0', id: 1, method, params });
    const reply = await this.#pool.request(url, request);
    const json = jsonFromBytes(reply.body, 'unreachable', `${what} (HTTP ${reply.status})`);

    if (!v.is(errorSchema, json)) {
      return parseWith(v.object({ result: schema }), json, 'unreachable', what).result;
    }
    return new RpcError(json.error.code, json.error.message, hostOf(url));
  }
}
