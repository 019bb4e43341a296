import { expect, test } from 'vitest';
import { dataIn } from './ledger-message.ts';

const zeros = (count) => '00'.repeat(count);
const indexation = '02000000' + '0100' + '61' + '02000000' + 'beef';
const transaction =
  `0000000000` + `0100${zeros(35)}` + `0200${zeros(84)}` + `0d000000${indexation}`;
const message = (payload) => Buffer.from(`${zeros(8)}01${zeros(36)}${payload}${zeros(8)}`, 'hex');

test('finds the data in an indexation, alone or inside a transaction', () => {
  expect(dataIn(message(indexation))).toEqual(Buffer.from('beef', 'hex'));
  expect(dataIn(message(transaction))).toEqual(Buffer.from('beef', 'hex'));
});

test('finds none in another payload, or in too few bytes', () => {
  expect(dataIn(message('01000000'))).toBeUndefined();
  expect(dataIn(new Uint8Array(3))).toBeUndefined();
});
