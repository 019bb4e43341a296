import { type Currency, formatAmount } from '../../../base/display/amounts.ts';
import { TesseraError } from '../../../base/errors.ts';
import type { Address } from './codec.ts';

/** An unspent output that holds nothing but money, with no condition but its owner. */
export interface Coin {
  outputId: string;
  output: { amount: string; unlockConditions: [{ address: Address }] };
}

export interface SpendableCoins<C extends Coin> {
  coins: C[];
  /** Every output pays for its own storage, and change is an output too. */
  minimum: bigint;
  currency: Currency;
}

export interface Selection<C extends Coin> {
  inputs: C[];
  change: bigint;
}

/** A transaction takes 128 inputs, and one may be an alias. */
const MAX_COINS = 127;

export function totalOf(coins: Coin[]): bigint {
  return coins.reduce((sum, { output }) => sum + BigInt(output.amount), 0n);
}

/** Largest first. The change is below the minimum only where no further coin can lift it. */
export function selectCoins<C extends Coin>(
  spendable: SpendableCoins<C>,
  needed: bigint,
): Selection<C> {
  const { coins, minimum, currency } = spendable;
  const usable = coins.toSorted((a, b) => Number(totalOf([b]) - totalOf([a]))).slice(0, MAX_COINS);

  const inputs: C[] = [];
  let change = -needed;
  for (const coin of usable) {
    if (change === 0n || change >= minimum) break;
    inputs.push(coin);
    change += BigInt(coin.output.amount);
  }
  if (change >= 0n) return { inputs, change };

  const [wanted, held] = [needed, totalOf(usable)].map((it) => formatAmount(it, currency));
  const has = usable.length < coins.length ? 'can spend at once only' : 'has';
  throw new TesseraError(
    'insufficient-funds',
    `The write needs ${wanted}, and the account ${has} ${held}.`,
    { needed: String(needed), available: String(totalOf(usable)) },
  );
}

export function selectForPayment<C extends Coin>(
  spendable: SpendableCoins<C>,
  amount: bigint,
): Selection<C> {
  const { minimum, currency } = spendable;
  const show = (value: bigint): string => formatAmount(value, currency);
  if (amount < minimum) {
    throw new TesseraError('invalid-input', `The least that can be sent is ${show(minimum)}.`);
  }

  const selection = selectCoins(spendable, amount);
  if (selection.change === 0n || selection.change >= minimum) return selection;

  const total = amount + selection.change;
  const orLess = total >= 2n * minimum ? `, or at most ${show(total - minimum)}` : '';
  throw new TesseraError(
    'invalid-input',
    `The payment would leave ${show(selection.change)}, and the ledger keeps no less than ` +
      `${show(minimum)}. Send all ${show(total)}${orLess}.`,
  );
}
