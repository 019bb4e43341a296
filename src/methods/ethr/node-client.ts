import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import type { Environment } from '../environment.ts';
import { JsonRpcClient } from '../json-rpc.ts';
import type { EthrNetwork } from '../networks.ts';
import { toQuantity, toWord } from './accounts.ts';

const hexText = (pattern: RegExp): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(pattern, 'Expected hex digits'), v.toLowerCase());

const bytes = hexText(/^0x([\da-f]{2})*$/i);
const word = hexText(/^0x[\da-f]{64}$/i);
const quantity = v.pipe(hexText(/^0x[\da-f]{1,64}$/i), v.transform<string, bigint>(BigInt));
/** Small enough to be a date, too. */
const count = v.pipe(hexText(/^0x[\da-f]{1,10}$/i), v.transform<string, number>(Number));

const blockSchema = v.object({ timestamp: count, baseFeePerGas: v.nullish(quantity) });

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
  gasUsed: quantity,
  effectiveGasPrice: v.nullish(quantity),
});

export type Block = v.InferOutput<typeof blockSchema>;
export type Log = v.InferOutput<typeof logSchema>;
export type Receipt = v.InferOutput<typeof receiptSchema>;

export interface Call {
  to: string;
  data: string;
  value: bigint;
}

/** The nodes of one chain. Every reply is checked here. */
export class EthereumNode {
  readonly #rpc: JsonRpcClient;

  constructor(
    readonly network: EthrNetwork,
    readonly environment: Environment,
  ) {
    const chain = { method: 'eth_chainId', expected: toQuantity(network.chainId) };
    this.#rpc = new JsonRpcClient(network.urls, chain, environment);
  }

  /** Calls a function of the registry that returns one number. */
  async readRegistry(data: string): Promise<bigint> {
    const { registry, name } = this.network;
    const reply = await this.#rpc.call('eth_call', [{ to: registry, data }, 'latest'], bytes);
    if (v.is(word, reply)) return BigInt(reply);
    throw new TesseraError('unreachable', `There is no DID registry at ${registry} on ${name}.`);
  }

  async logs(identity: string, block: number): Promise<Log[]> {
    const { registry } = this.network;
    const topic = toWord(identity.toLowerCase());
    const at = toQuantity(block);
    const filter = { address: registry, topics: [null, topic], fromBlock: at, toBlock: at };
    return (await this.#rpc.call('eth_getLogs', [filter], v.array(logSchema)))
      .filter((log) => log.address === registry.toLowerCase() && log.topics[1] === topic)
      .filter((log) => log.blockNumber === block && !log.removed)
      .sort((a, b) => a.logIndex - b.logIndex);
  }

  findBlock(at: number | 'latest'): Promise<Block | null> {
    const tag = at === 'latest' ? at : toQuantity(at);
    return this.#rpc.call('eth_getBlockByNumber', [tag, false], v.nullable(blockSchema));
  }

  async block(at: number | 'latest'): Promise<Block> {
    const block = await this.findBlock(at);
    if (!block) throw new TesseraError('unreachable', `The node does not have block ${at}.`);
    return block;
  }

  balance(address: string): Promise<bigint> {
    return this.#rpc.call('eth_getBalance', [address, 'latest'], quantity);
  }

  nextNonce(address: string, state: 'latest' | 'pending'): Promise<number> {
    return this.#rpc.call('eth_getTransactionCount', [address, state], count);
  }

  gasPrice(): Promise<bigint> {
    return this.#rpc.call('eth_gasPrice', [], quantity);
  }

  estimateGas(from: string, { to, data, value }: Call): Promise<bigint> {
    const call = { from, to, data, value: toQuantity(value) };
    return this.#rpc.call('eth_estimateGas', [call], quantity);
  }

  async send(raw: string): Promise<void> {
    await this.#rpc.call('eth_sendRawTransaction', [raw], word);
  }

  receipt(hash: string): Promise<Receipt | null> {
    return this.#rpc.call('eth_getTransactionReceipt', [hash], v.nullable(receiptSchema));
  }

  async knows(hash: string): Promise<boolean> {
    const schema = v.nullable(v.object({ hash: word }));
    return (await this.#rpc.call('eth_getTransactionByHash', [hash], schema)) !== null;
  }
}
