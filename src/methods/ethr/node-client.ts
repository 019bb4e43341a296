import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { hexText } from '../../base/schema.ts';
import type { Environment } from '../environment.ts';
import { JsonRpcClient, RpcError, type Schema } from '../json-rpc.ts';
import { toQuantity, toWord } from './accounts.ts';
import type { EthrNetwork } from './driver.ts';

const bytes = hexText(/^0x([\da-f]{2})*$/, 'hex digits');
const word = hexText(/^0x[\da-f]{64}$/, 'hex digits');
const quantity = v.pipe(
  hexText(/^0x[\da-f]{1,64}$/, 'hex digits'),
  v.transform<string, bigint>(BigInt),
);
/** Small enough to be a date, too. */
const count = v.pipe(
  hexText(/^0x[\da-f]{1,10}$/, 'hex digits'),
  v.transform<string, number>(Number),
);

const blockSchema = v.object({ timestamp: count, baseFeePerGas: v.nullish(quantity) });
/** What it takes to tell one fork of the chain from another. Resolving needs none of it. */
const headerSchema = v.object({ number: count, hash: word, timestamp: count });

/** A rollup's blocks also hold transactions of its own, which lack some of these. */
const transactionSchema = v.object({
  hash: word,
  from: v.nullish(bytes),
  nonce: v.nullish(quantity),
  to: v.nullish(bytes),
  value: v.nullish(quantity),
  input: v.nullish(v.string()),
});

const fullBlockSchema = v.object({
  ...headerSchema.entries,
  transactions: v.array(transactionSchema),
});

const logSchema = v.object({
  address: bytes,
  topics: v.array(word),
  data: bytes,
  blockNumber: count,
  logIndex: count,
  transactionHash: word,
  removed: v.optional(v.boolean()),
});

const receiptSchema = v.object({
  status: count,
  blockNumber: count,
  blockHash: word,
  gasUsed: quantity,
  effectiveGasPrice: v.nullish(quantity),
  l1Fee: v.nullish(quantity),
  operatorFeeScalar: v.nullish(quantity),
  operatorFeeConstant: v.nullish(quantity),
});

export type Block = v.InferOutput<typeof blockSchema>;
export type Header = v.InferOutput<typeof headerSchema>;
export type FullBlock = v.InferOutput<typeof fullBlockSchema>;
export type Log = v.InferOutput<typeof logSchema>;
export type Receipt = v.InferOutput<typeof receiptSchema>;

export interface Call {
  to: string;
  data: string;
  value: bigint;
}

export type BlockTag = number | 'latest' | 'pending' | 'finalized';

/** The nodes of one chain. Every reply is checked here. */
export class EthereumNode {
  readonly #rpc: JsonRpcClient;

  constructor(
    readonly network: EthrNetwork,
    readonly environment: Environment,
  ) {
    const chain = { method: 'eth_chainId', expected: toQuantity(network.chainId) };
    // Nodes and providers share no codes for their limits, so any refusal may be one node's own.
    this.#rpc = new JsonRpcClient(network.urls, chain, environment, () => true);
  }

  /** Calls a function of the registry that returns one number. */
  async readRegistry(data: string, at: BlockTag = 'latest'): Promise<bigint> {
    const { registry, name } = this.network;
    const reply = await this.#rpc.call('eth_call', [{ to: registry, data }, tagOf(at)], bytes);
    if (v.is(word, reply)) return BigInt(reply);
    throw new TesseraError('unreachable', `There is no DID registry at ${registry} on ${name}.`, {
      network: name,
      address: registry,
    });
  }

  /** Undefined when no contract at the address has such a function. */
  async readIfPresent(to: string, data: string): Promise<bigint | undefined> {
    const reply = await this.#rpc.find('eth_call', [{ to, data }, 'latest'], bytes, isRevert);
    return v.is(word, reply) ? BigInt(reply) : undefined;
  }

  async logs(identity: string, block: number, isWhole: (logs: Log[]) => boolean): Promise<Log[]> {
    const { registry } = this.network;
    const topic = toWord(identity.toLowerCase());
    const at = toQuantity(block);
    const filter = { address: registry, topics: [null, topic], fromBlock: at, toBlock: at };
    const schema = v.pipe(
      v.array(logSchema),
      v.transform((logs) =>
        logs
          .filter((log) => log.address === registry.toLowerCase() && log.topics[1] === topic)
          .filter((log) => log.blockNumber === block && !log.removed)
          .sort((a, b) => a.logIndex - b.logIndex),
      ),
    );
    return this.#rpc.search('eth_getLogs', [filter], schema, isWhole);
  }

  findBlock(at: BlockTag): Promise<Block | null> {
    return this.#find('eth_getBlockByNumber', [tagOf(at), false], blockSchema);
  }

  findHeader(at: BlockTag): Promise<Header | null> {
    return this.#find('eth_getBlockByNumber', [tagOf(at), false], headerSchema);
  }

  head(): Promise<Header> {
    return this.#rpc.call('eth_getBlockByNumber', ['latest', false], headerSchema);
  }

  findFullBlock(at: number): Promise<FullBlock | null> {
    return this.#find('eth_getBlockByNumber', [tagOf(at), true], fullBlockSchema);
  }

  async block(at: number | 'latest'): Promise<Block> {
    const block = await this.findBlock(at);
    if (!block) throw new TesseraError('unreachable', `The node does not have block ${at}.`);
    return block;
  }

  balance(address: string): Promise<bigint> {
    return this.#rpc.call('eth_getBalance', [address, 'latest'], quantity);
  }

  nextNonce(address: string, at: BlockTag): Promise<number> {
    return this.#rpc.call('eth_getTransactionCount', [address, tagOf(at)], count);
  }

  gasPrice(): Promise<bigint> {
    return this.#rpc.call('eth_gasPrice', [], quantity);
  }

  estimateGas(from: string, { to, data, value }: Call): Promise<bigint> {
    const call = { from, to, data, value: toQuantity(value) };
    const isVerdict = (error: RpcError): boolean => isRevert(error) || lacksFunds(error);
    // Some nodes default to the pending block, where the write that this one replaces has run.
    return this.#rpc.call('eth_estimateGas', [call, 'latest'], quantity, isVerdict);
  }

  /** `isVerdict` picks out the refusals that are about the transaction, and not about the node. */
  async send(raw: string, isVerdict: (error: RpcError) => boolean): Promise<void> {
    await this.#rpc.call('eth_sendRawTransaction', [raw], word, isVerdict);
  }

  receipt(hash: string): Promise<Receipt | null> {
    return this.#find('eth_getTransactionReceipt', [hash], receiptSchema);
  }

  #find<T>(method: string, params: unknown[], schema: Schema<T>): Promise<T | null> {
    return this.#rpc.search(method, params, v.nullable(schema), (answer) => answer !== null);
  }
}

function isRevert({ nodeMessage }: RpcError): boolean {
  return /revert/i.test(nodeMessage);
}

export function lacksFunds({ nodeMessage }: RpcError): boolean {
  return /insufficient funds/i.test(nodeMessage);
}

function tagOf(at: BlockTag): string {
  return typeof at === 'number' ? toQuantity(at) : at;
}
