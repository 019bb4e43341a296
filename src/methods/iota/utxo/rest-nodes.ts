import * as v from 'valibot';
import type { Currency } from '../../../base/display/amounts.ts';
import { hostOf } from '../../../base/display/text.ts';
import { type ErrorCode, TesseraError } from '../../../base/errors.ts';
import { type HttpReply, jsonPost } from '../../../base/http.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import { unique } from '../../../base/lists.ts';
import { parseWith, textSchema } from '../../../base/schema.ts';
import { jsonFromBytes } from '../../../crypto/encoding.ts';
import type { LedgerKind } from '../../../did/ledger.ts';
import type { Environment } from '../../environment.ts';
import { nodeError, NodePool } from '../../node-pool.ts';
import { errorMessageIn } from '../node-errors.ts';
import { toBech32 } from './addresses.ts';
import { hexSchema } from './codec.ts';
import type { Coin } from './coins.ts';

export interface UtxoNetwork {
  ledger: LedgerKind;
  /** The Bech32 prefix. */
  name: string;
  urls: string[];
  faucet?: string;
}

/** The part of a node's `/info` that both generations give. */
export interface NodeInfo {
  bech32Hrp: string;
  currency: Currency;
  /** Why the node would not take a block of ours. */
  refusesBlocks?: string;
}

export interface Api<Info extends NodeInfo> {
  core: string;
  indexer: string;
  nativeTokenFilter: string;
  infoSchema: v.GenericSchema<unknown, Info>;
}

export const baseTokenSchema = v.pipe(
  v.object({
    tickerSymbol: textSchema(16),
    decimals: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(18)),
  }),
  v.transform(({ tickerSymbol, decimals }) => ({ symbol: tickerSymbol, decimals })),
);

const pageSchema = v.object({
  items: v.nullish(v.array(hexSchema), []),
  cursor: v.nullish(v.string()),
});

const MAX_PAGES = 100;

const NO_CONDITIONS = {
  hasStorageDepositReturn: 'false',
  hasTimelock: 'false',
  hasExpiration: 'false',
};

const REFUSALS: Partial<Record<number, string>> = {
  400: 'refused the request as malformed',
  401: 'wants a login for this request',
  403: 'does not allow this request, which its operator has closed to the public',
  404: 'does not offer this request',
};

/** The REST API of one network's nodes. Each is asked first which network it serves. */
export abstract class RestNodes<Info extends NodeInfo = NodeInfo, C extends Coin = Coin> {
  readonly #pool: NodePool;
  readonly #infos = new Map<string, Info>();

  constructor(
    readonly network: UtxoNetwork,
    readonly environment: Environment,
    private readonly api: Api<Info>,
  ) {
    this.#pool = new NodePool(network.urls, environment);
  }

  /** Undefined unless the output holds nothing but money, with no condition but its owner. */
  protected abstract findPlainCoin(outputId: string): Promise<C | undefined>;

  /** The indexer's list is checked against the outputs themselves. */
  async coinsOf(address: string): Promise<C[]> {
    const filters = { address, ...NO_CONDITIONS, [this.api.nativeTokenFilter]: 'false' };
    const ids = await this.outputIds('basic', filters);
    const coins = await inParallel(ids, (outputId) => this.findPlainCoin(outputId));
    return coins
      .filter((coin) => coin !== undefined)
      .filter(
        ({ output }) => toBech32(this.network.name, output.unlockConditions[0].address) === address,
      );
  }

  info(): Promise<Info> {
    return this.#pool.withNode((url) => this.#infoOf(url));
  }

  get<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T> {
    return this.#ask(`${this.api.core}/${path}`, (url, reply) => read(url, reply, schema));
  }

  /** Undefined when the node does not have it, or has pruned it. */
  find<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T | undefined> {
    return this.#ask(`${this.api.core}/${path}`, (url, reply) =>
      reply.status === 404 ? undefined : read(url, reply, schema),
    );
  }

  /** The unspent output of an alias or an account, from the indexer. */
  latestOutputId(path: string): Promise<string | undefined> {
    return this.#ask(`${this.api.indexer}/outputs/${path}`, async (url, reply) => {
      if (reply.status !== 404) return read(url, reply, pageSchema).items[0];
      await this.#checkHasIndexer(url);
      return undefined;
    });
  }

  async outputIds(kind: string, filters: Record<string, string>): Promise<string[]> {
    const ids: string[] = [];
    const query = new URLSearchParams(filters);
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const path = `${this.api.indexer}/outputs/${kind}?${query.toString()}`;
      const { items, cursor } = await this.#ask(path, (url, reply) => read(url, reply, pageSchema));
      ids.push(...items);
      if (!cursor) return unique(ids);
      query.set('cursor', cursor);
    }
    throw new TesseraError('unreachable', 'The node lists more outputs than Tessera can read.');
  }

  /** Gives the block's id. Throws `rejected` when every node refuses. */
  post(block: object): Promise<string> {
    return this.#pool.withWillingNode(async (url) => {
      // Its operator may have changed what the node does since it was last asked.
      this.#infos.delete(url);
      const { refusesBlocks } = await this.#infoOf(url);
      if (refusesBlocks) throw nodeError('rejected', url, refusesBlocks);

      const reply = await this.#request(url, `${this.api.core}/blocks`, jsonPost(block));
      if (!reply.ok) throw refusalIn('rejected', url, reply);
      return read(url, reply, v.object({ blockId: hexSchema })).blockId;
    });
  }

  #ask<T>(path: string, interpret: (url: string, reply: HttpReply) => T | Promise<T>): Promise<T> {
    return this.#pool.withNode(async (url) => {
      await this.#infoOf(url);
      return interpret(url, await this.#request(url, path));
    });
  }

  async #infoOf(url: string): Promise<Info> {
    const known = this.#infos.get(url);
    if (known) return known;

    const info = read(url, await this.#request(url, `${this.api.core}/info`), this.api.infoSchema);
    if (info.bech32Hrp !== this.network.name) {
      const served = `serves the network "${info.bech32Hrp}", and not "${this.network.name}"`;
      throw nodeError('unreachable', url, served);
    }
    this.#infos.set(url, info);
    return info;
  }

  /** The indexer is a plug-in. Without it every DID gives 404, which must not pass for "not found". */
  async #checkHasIndexer(url: string): Promise<void> {
    const reply = await this.#request(url, 'routes');
    if (!reply.ok) return;
    const { routes } = read(url, reply, v.object({ routes: v.array(v.string()) }));
    if (routes.some((route) => route.endsWith(this.api.indexer))) return;
    throw nodeError('unreachable', url, 'runs no indexer');
  }

  #request(url: string, path: string, init: RequestInit = {}): Promise<HttpReply> {
    return this.#pool.request(url, init, `/api/${path}`, intendedStatusOf);
  }
}

/** iota-core answers 500 for a block that it refuses, and for one that it has pruned. */
function intendedStatusOf({ status, body }: HttpReply): number {
  const text = status === 500 ? new TextDecoder().decode(body) : '';
  if (text.includes('block filtered')) return 400;
  return /\bpruned\b/.test(text) ? 404 : status;
}

function read<T>(url: string, reply: HttpReply, schema: v.GenericSchema<unknown, T>): T {
  if (!reply.ok) throw refusalIn('unreachable', url, reply);
  const what = `The reply from ${hostOf(url)}`;
  return parseWith(schema, jsonFromBytes(reply.body, 'unreachable', what), 'unreachable', what);
}

function refusalIn(code: ErrorCode, url: string, reply: HttpReply): TesseraError {
  const refusal = REFUSALS[reply.status] ?? 'refused the request';
  return nodeError(code, url, `${refusal} (${errorMessageIn(reply)})`, {
    httpStatus: reply.status,
  });
}
