/** A provider in front of anvil that lags, refuses, loses replies and reorganises as real ones do. */
import { Transaction } from 'ethers';
import { lightReply } from './light-fetch.ts';

const quantity = (number) => `0x${number.toString(16)}`;
const refusal = (message, code = -32000) => ({ error: { code, message } });

/** Where each method names the block whose state it reads. */
const STATE_ARGUMENT = { eth_call: 1, eth_getBalance: 1, eth_getTransactionCount: 1 };

export class UnsteadyEthereum {
  /** Whether a question is answered by a node that stands still where `lag` was called. */
  isStale = () => false;
  /** What happens to a transaction: `taken`, `refused`, `request delayed` or `reply lost`. */
  sending = 'taken';
  /** The words of a refusal. */
  refusal = 'transaction underpriced';
  /** How many blocks back a node keeps the state. */
  statesKept = Infinity;
  /** Every transaction that reached a node. Anyone may have kept it, and may send it again. */
  seen = new Map();
  /** How often the wallet tried to send one. */
  sends = 0;

  /** Blocks are made only by `mine`, and are final only after `finalize`. */
  static async start(node) {
    const chain = Object.assign(new UnsteadyEthereum(), { node });
    await node.rpc('evm_setAutomine', [false]);
    await chain.finalize();
    return chain;
  }

  fetch = async (url, { body }) => {
    if (!this.node.network.urls.includes(url)) throw new Error(`A test tried to reach ${url}`);
    const { method, params } = JSON.parse(body);
    return lightReply(JSON.stringify(await this.#answer(method, params)));
  };

  async mine(blocks = 1) {
    await this.node.rpc('anvil_mine', [quantity(blocks)]);
    this.head += blocks;
  }

  async finalize() {
    this.head = this.finalized = Number(await this.node.rpc('eth_blockNumber'));
    this.staleHead = this.head;
  }

  lag(isStale = () => true) {
    this.staleHead = this.head;
    this.isStale = isStale;
  }

  /** Empty blocks take the place of all that are not final, and the pool forgets what it had. */
  async reorganise() {
    const depth = this.head - this.finalized;
    await this.forgetPool();
    if (depth > 0) await this.node.rpc('anvil_rollback', [depth]);
    this.head = this.finalized;
    this.staleHead = Math.min(this.staleHead, this.head);
    // Or an empty block could come out the same as the one that it replaces.
    await this.node.rpc('evm_increaseTime', [1]);
    await this.mine(depth + 1);
  }

  forgetPool() {
    return this.node.rpc('anvil_dropAllTransactions');
  }

  /** Mines a transaction that once reached a node, ahead of all others, if it is still valid. */
  async revive(raw) {
    await this.forgetPool();
    await this.node.rpc('eth_sendRawTransaction', [raw]).catch(() => undefined);
    await this.mine();
  }

  async #answer(method, params) {
    if (method === 'eth_sendRawTransaction') return this.#send(params[0]);
    if (method === 'eth_chainId') return { result: quantity(this.node.network.chainId) };
    const isStale = this.isStale(method);
    const head = isStale ? this.staleHead : this.head;
    const numberOf = (tag) => (tag === 'latest' || tag === 'pending' ? head : Number(tag));

    if (method in STATE_ARGUMENT) {
      const tag = params[STATE_ARGUMENT[method]];
      if (numberOf(tag) > head) return refusal('header not found');
      if (numberOf(tag) < head - this.statesKept) return refusal('missing trie node');
      if (isStale) params[STATE_ARGUMENT[method]] = quantity(numberOf(tag));
    }
    if (method === 'eth_getBlockByNumber') {
      const number =
        params[0] === 'finalized' ? Math.min(this.finalized, head) : numberOf(params[0]);
      if (number > head) return { result: null };
      params[0] = quantity(number);
    }
    if (method === 'eth_getLogs' && Number(params[0].toBlock) > head) return { result: [] };

    const reply = await this.#ask(method, params);
    const isUnseen = Number(reply.result?.blockNumber) > head;
    return isUnseen ? { result: null } : reply;
  }

  async #send(raw) {
    this.sends++;
    if (this.sending === 'refused') return refusal(this.refusal);

    this.seen.set(Transaction.from(raw).hash, raw);
    if (this.sending === 'request delayed') throw new TypeError('fetch failed');
    const reply = await this.#ask('eth_sendRawTransaction', [raw]);
    if (this.sending === 'reply lost') throw new TypeError('fetch failed');
    return reply;
  }

  async #ask(method, params) {
    try {
      return { result: await this.node.rpc(method, params) };
    } catch (error) {
      return refusal(error.message.replace(/^anvil refused \w+: /, ''));
    }
  }
}
