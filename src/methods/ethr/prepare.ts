import { formatAmount } from '../../base/display/amounts.ts';
import { TesseraError } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import type { Did } from '../../did/did.ts';
import type { Actor, PreparedWrite, SignedWrite } from '../../did/ledger.ts';
import { RpcError } from '../json-rpc.ts';
import { addressOf, ETH, fromHex } from './accounts.ts';
import { dataFeeOf, priceGas } from './fees.ts';
import { type Call, type EthereumNode, lacksFunds } from './node-client.ts';
import { nextNonceSlot, type NonceSlot } from './nonces.ts';
import type { SignedTransaction } from './payload.ts';
import { readTransaction, signTransaction } from './signing.ts';

/** One transaction. Its call is made only when signing, because it may hold a signature itself. */
export interface Step {
  gas: bigint;
  value: bigint;
  dataBytes: number;
  call(): Promise<Call>;
}

/** For a write that goes on with one that is stuck. */
interface Continuation {
  slot: NonceSlot;
  /** The transactions that are through already, and still count as part of the write. */
  through: SignedTransaction[];
}

const PLAIN_TRANSFER_GAS = 21_000n;

const FOLLOWS_UNKNOWN =
  'A transaction that this account sent from elsewhere still waits for a block, and this one goes ' +
  'behind it. If that one does the same, both take effect.';

export async function estimateStep(node: EthereumNode, from: string, call: Call): Promise<Step> {
  try {
    const gas = await node.estimateGas(from, call);
    return { gas, value: call.value, dataBytes: fromHex(call.data).length, call: async () => call };
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    if (lacksFunds(error)) {
      throw new TesseraError(
        'insufficient-funds',
        'The account has too little ETH for the write.',
        { address: from },
      );
    }
    const said = error.nodeMessage.slice(0, 300);
    throw new TesseraError('rejected', `The chain refuses the transaction: ${said}`);
  }
}

export async function prepare(
  node: EthereumNode,
  { account: sender, agreedLimit, otherWrites }: Actor,
  steps: Step[],
  did?: Did,
  continuation?: Continuation,
): Promise<PreparedWrite> {
  const from = addressOf(sender.publicJwk);
  const slot = continuation?.slot ?? (await nextNonceSlot(node, from, otherWrites));
  const { nonce: first, rivals, followsUnknown } = slot;
  const outbid = rivals.map((rival) => readTransaction(rival).fees);
  const gasLimit = sum(steps.map(gasLimitOf));
  const agreedPrice = agreedLimit === undefined ? undefined : BigInt(agreedLimit) / gasLimit;
  const [{ fees, likely, most }, dataFee, balance] = await Promise.all([
    priceGas(node, outbid, agreedPrice),
    dataFeeOf(node, steps),
    node.balance(from),
  ]);
  const limit = most * gasLimit;
  const needed = limit + (dataFee ?? 0n) + sum(steps.map(({ value }) => value));
  if (balance < needed) {
    throw new TesseraError(
      'insufficient-funds',
      `The write needs ${formatAmount(needed, ETH)} to be safe, and the account has ` +
        `${formatAmount(balance, ETH)}. Add funds and try again.`,
      { address: from, needed: String(needed), available: String(balance) },
    );
  }

  async function sign(): Promise<SignedWrite> {
    const chainId = BigInt(node.network.chainId);
    const transactions = [...(continuation?.through ?? [])];
    for (const [index, step] of steps.entries()) {
      const terms = { chainId, nonce: BigInt(first + index), gasLimit: gasLimitOf(step) };
      transactions.push(await signTransaction(sender, { ...(await step.call()), ...terms }, fees));
    }
    const transactionId = transactions.at(-1)?.hash ?? '';
    return { transactionId, payload: { from, transactions, ...(did && { did }) } };
  }

  const estimate = likely * sum(steps.map(({ gas }) => gas)) + (dataFee ?? 0n);
  return {
    cost: {
      estimate: String(estimate),
      limit: String(limit),
      currency: ETH,
      ...(dataFee !== undefined && { dataFee: String(dataFee) }),
    },
    facts: [{ label: 'Transactions', value: String(steps.length) }],
    proposes: false,
    ...(followsUnknown && { warning: FOLLOWS_UNKNOWN }),
    supersedes: unique(rivals.map(({ transactionId }) => transactionId)),
    sign,
  };
}

/** An estimate made in the block of the last change misses the cost of storing a new block number. */
function gasLimitOf({ gas }: Step): bigint {
  return gas === PLAIN_TRANSFER_GAS ? gas : gas + gas / 4n;
}

function sum(values: bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}
