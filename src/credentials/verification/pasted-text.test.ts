import { expect, test } from 'vitest';
import { itemsIn, parseSigned } from '../../../test/support/formats.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { decodeTextFile } from '../../base/display/text-file.ts';
import { signJwt } from '../../crypto/jwt.ts';

const issuer = newIssuer();
const [first, second] = [await issueJwt(issuer), await issueJwt(issuer, { exp: 4e9 })];
const document = { '@context': ['https://www.w3.org/ns/credentials/v2'], credential: 'a claim' };
const wrapped = (text, width) => text.match(new RegExp(`.{1,${width}}`, 'g')).join('\r\n');

test.each([
  ['blank lines', `\n${first}\r\n\r\n`],
  ['double quotes', `"${first}"`],
  ['typographic quotes', `“${first}”`],
  ['wrapping in quotes', `'${wrapped(first, 64)}'`],
  ['a code fence', `\`\`\`text\n${first}\n\`\`\`\n`],
  ['fenced JSON', `\`\`\`json\r\n["${first}"]\r\n\`\`\``],
  ['a JSON array', JSON.stringify([first], null, 2)],
  ["an issuer's reply", JSON.stringify({ credential: first, c_nonce: 'x' })],
  ["a newer issuer's reply", JSON.stringify({ credentials: [{ credential: first }] })],
  ['a vp_token', JSON.stringify({ vp_token: { card: [first] } })],
])('finds a token in %s', (_, text) => {
  expect(itemsIn(text)).toEqual([first]);
});

test('tells one token from the next at every line width', async () => {
  const bound = `${first}~WyJhIiwiYiJd~${await signJwt(issuer, { typ: 'kb+jwt' }, { nonce: 'n' })}`;
  const tokens = [first, `${second}~`, bound, second];
  for (let width = 4; width <= 130; width++) {
    expect(itemsIn(tokens.map((token) => wrapped(token, width)).join('\n'))).toEqual(tokens);
  }
});

test('a document is one item, whatever its members are called', () => {
  expect(itemsIn(JSON.stringify([document, { credential: document }, first]))).toEqual([
    document,
    document,
    first,
  ]);
});

test('files are read in UTF-8 and UTF-16, and a code page is not guessed at', () => {
  const text = '{"name":"Zoë"}';
  const encodings = [text, `\ufeff${text}`].flatMap((it) => [
    Buffer.from(it),
    Buffer.from(it, 'utf16le'),
    Buffer.from(it, 'utf16le').swap16(),
  ]);
  expect(encodings.map(decodeTextFile)).toEqual(Array(6).fill(text));
  expect(decodeTextFile(Buffer.from(text, 'latin1'))).toBeUndefined();
});

test('the limits are 2 MB and 64 levels', async () => {
  const nested = (depth) => JSON.parse(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`);
  const withDepth = (depth) => issueJwt(issuer, { vc: { credentialSubject: nested(depth - 2) } });
  expect(parseSigned(await withDepth(64)).kind).toBe('credential');
  await expect(withDepth(65).then(parseSigned)).rejects.toThrow('more than 64 levels');
  expect(() => itemsIn('['.repeat(100_000) + ']'.repeat(100_000))).toThrow(
    expect.objectContaining({ name: 'TesseraError' }),
  );
  expect(() => parseSigned('a'.repeat(2 ** 21 + 1))).toThrow('larger than 2 MB');
});
