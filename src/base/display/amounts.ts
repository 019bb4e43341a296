export interface Currency {
  symbol: string;
  decimals: number;
}

/** A whole number of a currency's smallest unit, as digits, because messages cannot carry a bigint. */
export type Amount = string;

export function formatAmount(amount: Amount | bigint, { symbol, decimals }: Currency): string {
  const units = BigInt(amount);
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, '');
  const sign = units < 0n ? '-' : '';
  return `${sign}${digits.slice(0, point)}${fraction && `.${fraction}`} ${symbol}`;
}

export type ParsedAmount = { amount: Amount } | { problem: string };

/** Reads a typed amount exactly. What could be read in two ways is refused. */
export function parseAmount(text: string, { symbol, decimals }: Currency): ParsedAmount {
  const match = /^(\d*)(?:([.,])(\d*))?$/.exec(text.trim());
  const [, whole = '', separator, fraction = ''] = match ?? [];
  if (whole === '' && fraction === '') {
    return { problem: 'Write the amount in digits, with no thousands separators, such as 1250.5.' };
  }
  if (separator === ',' && fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole)) {
    const readings = `${whole}${fraction} or ${whole}.${fraction}`;
    return { problem: `"${text.trim()}" could mean ${readings}. Write the one that you mean.` };
  }
  if (/[1-9]/.test(fraction.slice(decimals))) {
    return { problem: `${symbol} has at most ${decimals} decimal places.` };
  }

  const units = BigInt(whole + fraction.padEnd(decimals, '0').slice(0, decimals));
  return units > 0n ? { amount: String(units) } : { problem: 'The amount must be more than zero.' };
}
