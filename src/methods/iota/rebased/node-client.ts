import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { inBatches } from '../../../base/lists.ts';
import type { Environment } from '../../environment.ts';
import { JsonRpcClient, RpcError, type Schema } from '../../json-rpc.ts';
import type { RebasedNetwork } from './driver.ts';
import { isFinalRefusal } from './failures.ts';
import { timeOnClock } from './move-objects.ts';
import { OwnVersions } from './own-versions.ts';
import type { Effects, Epoch, LedgerObject, Page, TransactionReply } from './replies.ts';
import * as replies from './replies.ts';

export const COIN_TYPE = '0x2::iota::IOTA';
export const CLOCK_ID = `0x${'6'.padStart(64, '0')}`;

/** A node's default limit for the ids in one request and the rows on one page. */
const PAGE_SIZE = 50;
/** A node that never stops paging must not keep the wallet busy for ever. */
const MAX_PAGES = 200;

const WITH_CONTENT = {
  showType: true,
  showOwner: true,
  showContent: true,
  showPreviousTransaction: true,
};

const QUERY_TRANSACTIONS = 'iotax_queryTransactionBlocks';
const TRANSACTION_PAGE = replies.page(replies.transaction);

export interface TransactionQuery {
  filter: { ChangedObject: string } | { ToAddress: string } | { FromAddress: string };
  options: Record<string, boolean>;
}

/** The node's JSON-RPC, with every reply checked. The only file that knows the transport. */
export class NodeClient {
  /** Checked while a reply is read, so that a node that is behind is passed over for the next. */
  readonly ownVersions: OwnVersions;
  readonly #rpc: JsonRpcClient;

  constructor(network: RebasedNetwork, environment: Environment) {
    const chain = { method: 'iota_getChainIdentifier', expected: network.chainId };
    this.#rpc = new JsonRpcClient(network.urls, chain, environment);
    this.ownVersions = new OwnVersions(environment.clock);
  }

  object(id: string): Promise<LedgerObject | undefined> {
    const schema = v.pipe(
      replies.objectReply,
      v.transform((object) => this.#expectCurrent(id, object)),
    );
    return this.#rpc.call('iota_getObject', [id, WITH_CONTENT], schema);
  }

  /** In the order of the ids. */
  async objects(ids: string[], withContent = true): Promise<(LedgerObject | undefined)[]> {
    const objects = [];
    for (const batch of inBatches(ids, PAGE_SIZE)) {
      const params = [batch, withContent ? WITH_CONTENT : {}];
      const schema = v.pipe(
        v.array(replies.objectReply),
        v.length(batch.length),
        v.transform((found) => batch.map((id, index) => this.#expectCurrent(id, found[index]))),
      );
      objects.push(...(await this.#rpc.call('iota_multiGetObjects', params, schema)));
    }
    return objects;
  }

  /** How far the node has followed the ledger, in milliseconds since 1970. */
  async time(): Promise<number> {
    return timeOnClock(await this.object(CLOCK_ID));
  }

  /** Undefined when that version never existed, and also when the node has pruned it. */
  async pastObject(id: string, version: string): Promise<LedgerObject | undefined> {
    const params = [id, Number(version), WITH_CONTENT];
    const reply = await this.#rpc.find(
      'iota_tryGetPastObject',
      params,
      replies.pastObject,
      isPruned,
    );
    return reply?.status === 'VersionFound' ? expectObject(id, reply.details) : undefined;
  }

  dynamicField(parent: string, id: string): Promise<LedgerObject | undefined> {
    const params = [parent, { type: '0x2::object::ID', value: id }, { showContent: true }];
    return this.#rpc.call('iotax_getDynamicFieldObjectV2', params, replies.objectReply);
  }

  async ownedObjects(owner: string, types: string[]): Promise<LedgerObject[]> {
    const filter = { MatchAny: types.map((type) => ({ StructType: type })) };
    const params = [owner, { filter, options: WITH_CONTENT }];
    const objects = await this.#allPages('iotax_getOwnedObjects', params, replies.objectReply);
    return objects.filter((object) => object !== undefined);
  }

  async firstEvent<T>(type: string, schema: Schema<T>): Promise<T | undefined> {
    const params = [{ MoveEventType: type }, null, 1, false];
    const events = replies.page(v.object({ parsedJson: schema }));
    return (await this.#rpc.call('iotax_queryEvents', params, events)).data[0]?.parsedJson;
  }

  coins(owner: string): Promise<v.InferOutput<typeof replies.coin>[]> {
    const currentCoin = v.pipe(
      replies.coin,
      v.transform((coin) => {
        this.ownVersions.requireCurrent(coin.coinObjectId, coin.version);
        return coin;
      }),
    );
    return this.#allPages('iotax_getCoins', [owner, COIN_TYPE], currentCoin);
  }

  async balance(owner: string): Promise<string> {
    const schema = v.object({ totalBalance: replies.u64 });
    return (await this.#rpc.call('iotax_getBalance', [owner, COIN_TYPE], schema)).totalBalance;
  }

  async gasPrice(): Promise<bigint> {
    return BigInt(await this.#rpc.call('iotax_getReferenceGasPrice', [], replies.u64));
  }

  epoch(): Promise<Epoch> {
    return this.#rpc.call('iotax_getLatestIotaSystemStateV2', [], replies.systemState);
  }

  dryRun(bytes: string): Promise<Effects> {
    return this.#rpc.call(
      'iota_dryRunTransactionBlock',
      [bytes],
      replies.execution,
      isFinalRefusal,
    );
  }

  execute(bytes: string, signatures: string[]): Promise<Effects> {
    // A full node then shows the write before it answers. An indexer ignores the request.
    const params = [bytes, signatures, { showEffects: true }, 'WaitForLocalExecution'];
    return this.#rpc.call(
      'iota_executeTransactionBlock',
      params,
      replies.execution,
      isFinalRefusal,
    );
  }

  /** Undefined when the node does not know the transaction. */
  async effectsOf(digest: string): Promise<Effects | undefined> {
    const params = [digest, { showEffects: true }];
    const schema = v.object({ digest: v.literal(digest), effects: replies.effects });
    const reply = await this.#rpc.find(
      'iota_getTransactionBlock',
      params,
      schema,
      isUnknownTransaction,
    );
    return reply?.effects;
  }

  /** Oldest first, and an unbroken run: when pruning overtakes the cursor, it starts again. */
  allTransactions(query: TransactionQuery): Promise<TransactionReply[]> {
    const list = (): Promise<TransactionReply[]> =>
      this.#allPages(QUERY_TRANSACTIONS, [query], replies.transaction, isUnknownTransaction);
    return list().catch((error: unknown) => {
      if (isUnknownTransaction(error)) return list();
      throw error;
    });
  }

  transactionsAfter(
    query: TransactionQuery,
    cursor: string | null,
  ): Promise<Page<TransactionReply>> {
    const params = [query, cursor, PAGE_SIZE, false];
    return this.#rpc.call(QUERY_TRANSACTIONS, params, TRANSACTION_PAGE, isUnknownTransaction);
  }

  /** One page, newest first. */
  async latestTransactions(
    query: TransactionQuery,
    limit = PAGE_SIZE,
  ): Promise<TransactionReply[]> {
    const params = [query, null, limit, true];
    return (await this.#rpc.call(QUERY_TRANSACTIONS, params, TRANSACTION_PAGE)).data;
  }

  #expectCurrent(id: string, object: LedgerObject | undefined): LedgerObject | undefined {
    this.ownVersions.requireCurrent(id, expectObject(id, object)?.version);
    return object;
  }

  async #allPages<T>(
    method: string,
    params: unknown[],
    item: Schema<T>,
    isVerdict?: (error: RpcError) => boolean,
  ): Promise<T[]> {
    const items: T[] = [];
    let cursor: unknown = null;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const page: Page<T> = await this.#rpc.call(
        method,
        [...params, cursor, PAGE_SIZE],
        replies.page(item),
        isVerdict,
      );
      items.push(...page.data);
      if (!page.hasNextPage) return items;
      cursor = page.nextCursor;
    }
    throw new TesseraError('unreachable', `The node's answer runs past ${MAX_PAGES} pages.`);
  }
}

/** The node has pruned it or has not seen it yet, and most wordings do not say which. */
export function isUnknownTransaction(error: unknown): boolean {
  const wordings = /could not find .*transaction|(transaction|record) .*not found|\bpruned\b/i;
  return error instanceof RpcError && wordings.test(error.nodeMessage);
}

function isPruned({ nodeMessage }: RpcError): boolean {
  return /pruned|not found in objects_history/i.test(nodeMessage);
}

function expectObject(id: string, object: LedgerObject | undefined): LedgerObject | undefined {
  if (object && object.objectId !== id) {
    throw new TesseraError('unreachable', 'The node answered about a different object.');
  }
  return object;
}
