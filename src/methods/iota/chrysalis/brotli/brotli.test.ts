import { brotliCompressSync, constants } from 'node:zlib';
import { expect, test } from 'vitest';
import { compress, inflate } from './brotli.ts';

const text = new TextEncoder().encode('tessera '.repeat(10_000));

test('inflates up to the cap and no further', async () => {
  const packed = await compress(text);
  expect(await inflate(packed, text.length)).toEqual(text);
  expect(await inflate(packed, text.length - 1)).toBeUndefined();
});

test('ignores bytes after the stream, and refuses one that is cut short', async () => {
  const packed = await compress(text);
  expect(await inflate(Uint8Array.of(...packed, 1, 2), text.length)).toEqual(text);
  expect(await inflate(packed.subarray(0, -2), text.length)).toBeUndefined();
  expect(await inflate(new Uint8Array(), text.length)).toBeUndefined();
});

test('refuses a large-window stream, however little it holds', async () => {
  const params = { [constants.BROTLI_PARAM_LARGE_WINDOW]: 1, [constants.BROTLI_PARAM_LGWIN]: 30 };
  expect(await inflate(brotliCompressSync('small', { params }), 1000)).toBeUndefined();
});
