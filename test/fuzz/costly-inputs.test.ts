import { brotliCompressSync, constants, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseAmount } from '../../src/base/display/amounts.ts';
import { checkedUrl } from '../../src/base/guarded-fetch.ts';
import { decodeBitstring } from '../../src/credentials/status/bitstring-list.ts';
import { decodeBitmap } from '../../src/credentials/status/revocation-bitmap.ts';
import { decodeRoaring } from '../../src/credentials/status/roaring.ts';
import { decodeTokenList } from '../../src/credentials/status/token-list.ts';
import { jwkFromMultikey } from '../../src/crypto/multikey.ts';
import { methodsFor, parseDocument } from '../../src/did/document.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { parsePrivateKey } from '../../src/keys/key-text.ts';
import { unpack } from '../../src/methods/iota/chrysalis/format/envelope.ts';
import { itemsIn } from '../support/formats.ts';
import { outcomeOf } from './harness.ts';

// Random search does not find these: each is large, or small and made to grow.

const LONG = 100_000;
const zeros = Buffer.alloc(32 * 2 ** 20);
const zlibBomb = deflateSync(zeros).toString('base64url');

function fullRuns(count) {
  const words = [12347, count - 1, ...Array(count / 16).fill(0xffff)];
  for (let high = 0; high < count; high++) words.push(high, 0xffff);
  words.push(...Array(count * 2).fill(0));
  for (let high = 0; high < count; high++) words.push(1, 0, 0xffff);
  return new Uint8Array(Uint16Array.from(words).buffer);
}

/** Each layer is within the nesting limit, and holds the next as a string. */
function jsonInStrings(layers) {
  let text = 'a';
  for (let layer = 0; layer < layers; layer++) {
    const escaped = text.replaceAll('\\', '\\u005c').replaceAll('"', '\\u0022');
    text = `${'['.repeat(60)}"${escaped}"${']'.repeat(60)}`;
  }
  return text;
}

const longKey = { type: 'Ed25519VerificationKey2018', publicKeyBase58: '2'.repeat(LONG) };

test.each([
  ['a gzip bomb', 'too-large', () => decodeBitstring(gzipSync(zeros).toString('base64url'))],
  ['a zlib bomb', 'too-large', () => decodeTokenList(zlibBomb)],
  [
    'a bomb in a bitmap',
    'too-large',
    () => decodeBitmap(`data:application/octet-stream;base64,${zlibBomb}`),
  ],
  ['a bitmap of a billion indices', 'too-large', () => decodeRoaring(fullRuns(16_384))],
  ['JSON in strings in JSON', 'too-large', () => itemsIn(jsonInStrings(200))],
  ['a long multikey', 'invalid-key', () => jwkFromMultikey(`z${'2'.repeat(LONG)}`)],
  ['a long Base58 public key', 'invalid-key', () => publicKeyOf(longKey)],
  ['a long private key', 'invalid-key', () => parsePrivateKey('z'.repeat(LONG), 'Ed25519')],
  [
    'a host of many dots',
    'unreachable',
    () => checkedUrl(`ftp://a${'.'.repeat(LONG)}example/`, {}),
  ],
])('%s is refused within bounds', async (_, code, read) => {
  expect(await outcomeOf(read)).toMatchObject({ code });
});

test('a Brotli bomb is no message', async () => {
  const bomb = brotliCompressSync(zeros, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
  expect(
    await outcomeOf(() => unpack(Buffer.concat([Buffer.from('\x01DID\x01'), bomb]))),
  ).toBeUndefined();
});

test('a long run of quotes inside pasted text is read within bounds', async () => {
  expect(await outcomeOf(() => itemsIn(`a${'"'.repeat(LONG)}a`))).toHaveLength(1);
});

test('a long run of zeros inside an amount is read within bounds', async () => {
  const read = () => parseAmount(`0.${'0'.repeat(LONG)}1`, { symbol: 'IOTA', decimals: 9 });
  expect(await outcomeOf(read)).toEqual({ problem: 'IOTA has at most 9 decimal places.' });
});

test('the keys of a very large document are found within bounds', async () => {
  const ids = Array.from({ length: 20_000 }, (_, index) => `#${index}`);
  const verificationMethod = ids.map((id) => ({ id, controller: '', type: '' }));
  const document = { id: 'did:web:site.example', verificationMethod, authentication: ids };
  const read = () => methodsFor(parseDocument(document), 'authentication').length;
  expect(await outcomeOf(read)).toBe(ids.length);
});
