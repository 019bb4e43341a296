import { formatAmount } from '../../base/display/amounts.ts';
import { TesseraError } from '../../base/errors.ts';
import type { Did } from '../../did/did.ts';
import type { Actor, PreparedWrite, SignedWrite } from '../../did/ledger.ts';
import { RpcError } from '../json-rpc.ts';
import { addressOf, ETH } from './accounts.ts';
import type { SignedTransaction } from './ledger.ts';
import type { Call, EthereumNode } from './node-client.ts';
import { type Fees, signTransaction } from './signing.ts';

/** One transaction. Its call is made only when signing, because it may hold a signature itself. */
export interface Step {
  gas: bigint;
  value: bigint;
  call(): Promise<Call>;
}

const PLAIN_TRANSFER_GAS = 21_000n;

export async function tryOut(node: EthereumNode, from: string, call: Call): Promise<Step> {
  try {
    return { gas: await node.estimateGas(from, call), value: call.value, call: async () => call };
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    const said = error.nodeMessage.slice(0, 300);
    if (/insufficient funds/i.test(said)) {
      throw new TesseraError('insufficient-funds', 'The account has too little ETH for this.');
    }
    if (/revert/i.test(said)) throw new TesseraError('rejected', `The chain refuses this: ${said}`);
    throw error;
  }
}

export async function prepare(
  node: EthereumNode,
  { account: sender, agreedLimit }: Actor,
  steps: Step[],
  did?: Did,
): Promise<PreparedWrite> {
  const from = addressOf(sender.publicJwk);
  const gasLimit = sum(steps.map(gasLimitOf));
  const agreedPrice = agreedLimit === undefined ? undefined : BigInt(agreedLimit) / gasLimit;
  const [{ fees, likely, most }, balance] = await Promise.all([
    priceGas(node, agreedPrice),
    node.balance(from),
  ]);
  const limit = most * gasLimit;
  const needed = limit + sum(steps.map(({ value }) => value));
  if (balance < needed) {
    throw new TesseraError(
      'insufficient-funds',
      `This needs up to ${formatAmount(needed, ETH)}, and the account has ` +
        `${formatAmount(balance, ETH)}. Add funds and try again.`,
    );
  }

  async function sign(): Promise<SignedWrite> {
    const chainId = BigInt(node.network.chainId);
    const first = await node.nextNonce(from, 'pending');
    const transactions: SignedTransaction[] = [];
    for (const [index, step] of steps.entries()) {
      const terms = { chainId, nonce: BigInt(first + index), gasLimit: gasLimitOf(step) };
      transactions.push(await signTransaction(sender, { ...(await step.call()), ...terms }, fees));
    }
    const transactionId = transactions.at(-1)?.hash ?? '';
    return { transactionId, payload: { from, transactions, ...(did && { did }) } };
  }

  const estimate = likely * sum(steps.map(({ gas }) => gas));
  return {
    cost: { estimate: String(estimate), limit: String(limit), currency: ETH },
    facts: [{ label: 'Transactions', value: String(steps.length) }],
    proposes: false,
    sign,
  };
}

async function priceGas(
  node: EthereumNode,
  agreed?: bigint,
): Promise<{ fees: Fees; likely: bigint; most: bigint }> {
  const [gasPrice, block] = await Promise.all([node.gasPrice(), node.block('latest')]);
  const base = block.baseFeePerGas ?? undefined;
  if (base === undefined) return { fees: { gasPrice }, likely: gasPrice, most: gasPrice };

  // Twice the base fee outlasts five full blocks, and what is not needed is not charged.
  const tip = gasPrice > base ? gasPrice - base : 0n;
  const roomy = 2n * base + tip;
  // The fee has moved since the review. What was agreed stands while it outlasts two full blocks.
  const stillEnough = agreed !== undefined && agreed < roomy && agreed >= (base * 81n) / 64n + tip;
  const most = stillEnough ? agreed : roomy;
  return { fees: { maxFeePerGas: most, maxPriorityFeePerGas: tip }, likely: base + tip, most };
}

/** An estimate made in the block of the last change misses the cost of storing a new block number. */
function gasLimitOf({ gas }: Step): bigint {
  return gas === PLAIN_TRANSFER_GAS ? gas : gas + gas / 4n;
}

function sum(values: bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}
