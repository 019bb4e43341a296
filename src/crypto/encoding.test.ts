import { base64urlnopad } from '@scure/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { base64url } from './encoding.ts';

function outcomeOf(decode: (text: string) => Uint8Array, text: string): unknown {
  try {
    return decode(text);
  } catch (error) {
    return String(error);
  }
}

test('reads and refuses the same texts in Node as in a browser', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'AAQQgwB9-_+/= \n.éŁ'), maxLength: 9 });
  fc.assert(
    fc.property(texts, (text) => {
      expect(outcomeOf(base64url.decode, text)).toStrictEqual(
        outcomeOf(base64urlnopad.decode, text),
      );
    }),
    { numRuns: 3000 },
  );
});

test('decodes into memory that holds nothing else', () => {
  expect(base64url.decode('AQID').buffer.byteLength).toBe(3);
});
