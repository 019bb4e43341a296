import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAmount, parseAmount } from './amounts.ts';

const IOTA = { symbol: 'IOTA', decimals: 9 };

test.each([
  ['1', '1000000000'],
  [' 0.1 ', '100000000'],
  ['.5', '500000000'],
  ['1,5', '1500000000'],
  ['0,250', '250000000'],
  ['1234,567', '1234567000000'],
  ['1.250', '1250000000'],
  ['4600000000.000000001', '4600000000000000001'],
  ['1.5000000000', '1500000000'],
])('reads %j exactly', (text, amount) => {
  expect(parseAmount(text, IOTA)).toEqual({ amount });
});

test.each([
  ['1,250', 'could mean 1250 or 1.250'],
  ['1,250.5', 'no thousands separators'],
  ['1.250,5', 'no thousands separators'],
  ['1 250', 'no thousands separators'],
  ['1e3', 'in digits'],
  ['-1', 'in digits'],
  ['', 'in digits'],
  ['0.0000000001', 'at most 9 decimal places'],
  ['0.0', 'more than zero'],
])('refuses %j', (text, cause) => {
  expect(parseAmount(text, IOTA)).toEqual({ problem: expect.stringContaining(cause) });
});

test('reads back what it shows', () => {
  fc.assert(
    fc.property(fc.bigInt(1n, 2n ** 64n), (units) => {
      const [shown] = formatAmount(units, IOTA).split(' ');
      expect(parseAmount(shown, IOTA)).toEqual({ amount: String(units) });
    }),
    { seed: 9 },
  );
});
