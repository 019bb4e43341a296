import { randomBytes } from '@noble/hashes/utils.js';
import { createContract } from 'micro-eth-signer/abi.js';
import { toHex } from './accounts.ts';
import type { EthereumNode } from './node-client.ts';
import type { Fees } from './signing.ts';

/** For one unit of gas. */
export interface GasPrice {
  fees: Fees;
  likely: bigint;
  most: bigint;
}

/** The contracts at which rollups state their data fee: OP Stack chains, Scroll and Morph. */
const FEE_ORACLES = [
  '0x420000000000000000000000000000000000000f',
  '0x5300000000000000000000000000000000000002',
  '0x530000000000000000000000000000000000000f',
];

const oracle = createContract([
  { type: 'function', name: 'getL1Fee', inputs: [{ name: 'data', type: 'bytes' }] },
  { type: 'function', name: 'getOperatorFee', inputs: [{ name: 'gas', type: 'uint256' }] },
] as const);

/** What a signed transaction has beside its call data. */
const ENVELOPE_BYTES = 120;

/** `outbid` has the fees of the transactions that this one is to replace. */
export async function priceGas(
  node: EthereumNode,
  outbid: Fees[],
  agreed?: bigint,
): Promise<GasPrice> {
  const [going, block] = await Promise.all([node.gasPrice(), node.block('latest')]);
  const leastCap = max(0n, ...outbid.map((fees) => raised(capOf(fees))));
  const leastTip = max(0n, ...outbid.map((fees) => raised(tipOf(fees))));

  const base = block.baseFeePerGas ?? undefined;
  if (base === undefined) {
    const gasPrice = max(going, leastCap);
    return { fees: { gasPrice }, likely: gasPrice, most: gasPrice };
  }

  // Twice the base fee outlasts five full blocks, and what is not needed is not charged.
  const tip = max(going - base, leastTip);
  const roomy = max(2n * base + tip, leastCap);
  // The fee has moved since the review. What was agreed stands while it outlasts two full blocks.
  const enough = max((base * 81n) / 64n + tip, leastCap);
  const most = agreed !== undefined && agreed < roomy && agreed >= enough ? agreed : roomy;
  return { fees: { maxFeePerGas: most, maxPriorityFeePerGas: tip }, likely: base + tip, most };
}

/**
 * What a rollup would charge now beside gas, for posting the transactions to its parent chain and
 * for its operator. Undefined on a chain that has no such fee, or folds it into gas.
 */
export async function dataFeeOf(
  node: EthereumNode,
  transactions: { gas: bigint; dataBytes: number }[],
): Promise<bigint | undefined> {
  const ask = async (address: string, data: Uint8Array): Promise<bigint | undefined> =>
    node.readIfPresent(address, toHex(data));
  // Nothing is signed yet. Bytes that do not compress cost the most that the real ones can.
  const askDataFee = (address: string, dataBytes: number): Promise<bigint | undefined> =>
    ask(address, oracle.getL1Fee.encodeInput(randomBytes(dataBytes + ENVELOPE_BYTES)));

  const probes = await Promise.all(FEE_ORACLES.map((address) => askDataFee(address, 0)));
  const address = FEE_ORACLES.find((_, index) => probes[index] !== undefined);
  if (!address) return undefined;

  let total = 0n;
  for (const { gas, dataBytes } of transactions) {
    total += (await askDataFee(address, dataBytes)) ?? 0n;
    total += (await ask(address, oracle.getOperatorFee.encodeInput(gas))) ?? 0n;
  }
  return total;
}

/** Nodes take a replacement that offers a tenth more, or an eighth. */
function raised(price: bigint): bigint {
  return price + price / 8n + 1n;
}

function capOf(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : fees.maxFeePerGas;
}

function tipOf(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : fees.maxPriorityFeePerGas;
}

function max(first: bigint, ...rest: bigint[]): bigint {
  return rest.reduce((most, value) => (value > most ? value : most), first);
}
