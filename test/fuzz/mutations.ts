import fc from 'fast-check';

const mostly = (arbitrary, otherwise) => fc.oneof({ arbitrary, weight: 5 }, otherwise);
/** Without the bias to small numbers, which would keep the edits near the start. */
const place = fc.noBias(fc.nat(2 ** 20));

function edited(valid: unknown[], unit) {
  const edit = fc.record({
    at: place,
    remove: fc.constantFrom(1, 1, 1, 0, 4, Infinity),
    insert: fc.oneof(fc.tuple(unit), fc.array(unit, { maxLength: 4 })),
  });
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (units, { at, remove, insert }) =>
          units.toSpliced(at % (units.length + 1), remove, ...insert),
        valid,
      ),
    );
}

/** Changed, inserted and cut bytes, or any bytes. */
export function bytesLike(valid: Uint8Array) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff));
  const mutated = edited([...valid], byte).map((bytes) => Uint8Array.from(bytes));
  return mostly(mutated, fc.uint8Array({ maxLength: 200 }));
}

const ODD_PIECES = [...'.~:#?%/="\\{[-0 \n\0é😀', '\ud800', '%ff', '__proto__'];

/** Changed, inserted and cut characters, or any text. */
export function textLike(valid: string) {
  const piece = fc.oneof(fc.constantFrom(...valid), fc.constantFrom(...ODD_PIECES));
  const mutated = edited([...valid], piece).map((pieces) => pieces.join(''));
  return mostly(mutated, fc.string({ unit: 'binary' }));
}

// As text, because `JSON.stringify` cannot write some of them.
const ODD_JSON = [
  ...['null', 'true', '0', '-1', '0.5', '1e15', '1e308', '1e999', '18446744073709551615'],
  ...['""', '"\\ud800"', '"__proto__"', '"constructor"', '"did:a:b"', '"%"', '"#"'],
  ...['[]', '[null]', '[[]]', '[{}]', '{}', '{"toString":null,"valueOf":null}'],
  '{"__proto__":{"polluted":true}}',
  ...[55, 20_000].flatMap((depth) => [
    '['.repeat(depth) + ']'.repeat(depth),
    `${'{"a":'.repeat(depth)}0${'}'.repeat(depth)}`,
  ]),
];
const ODD_NAMES = ['__proto__', 'constructor', 'toString', 'toJSON', '_sd', '...', '@id', '\ud800'];

function nodesOf(value, path = []) {
  const children = typeof value === 'object' && value ? Object.entries(value) : [];
  return [{ path, value }, ...children.flatMap(([key, child]) => nodesOf(child, [...path, key]))];
}

/** The JSON of the value with other text at the path. Undefined text removes the member. */
function textWith(value, [key, ...rest], text) {
  if (key === undefined) return text;
  const members = Object.entries(value)
    .map(([name, it]) => [name, name === key ? textWith(it, rest, text) : JSON.stringify(it)])
    .filter(([, json]) => json !== undefined);
  return Array.isArray(value)
    ? `[${members.map(([, json]) => json).join()}]`
    : `{${members.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join()}}`;
}

function replacementsFor(value) {
  const json = JSON.stringify(value);
  const odd = fc.constantFrom(...ODD_JSON);
  const kinds = [odd, odd, fc.json({ maxDepth: 2 })];
  kinds.push(fc.constantFrom(undefined, `[${json}]`, `[${json},${json}]`));
  if (typeof value === 'string' && value) kinds.push(textLike(value).map(JSON.stringify));
  if (json.startsWith('{"')) {
    const member = fc.tuple(fc.constantFrom(...ODD_NAMES), odd);
    kinds.push(member.map(([name, it]) => `{${JSON.stringify(name)}:${it},${json.slice(1)}`));
  }
  return fc.oneof(...kinds);
}

/** Well-formed JSON in which one member is removed, repeated, added, or of another type. */
export function jsonOf(valid: unknown) {
  const plain = JSON.parse(JSON.stringify(valid));
  const nodes = nodesOf(plain);
  return place.chain((at) => {
    const { path, value } = nodes[at % nodes.length];
    return replacementsFor(value).map((text) => textWith(plain, path, text) ?? 'null');
  });
}

export const valueLike = (valid: unknown) => jsonOf(valid).map((text) => JSON.parse(text));

export const jsonTextLike = (valid: string) => mostly(jsonOf(JSON.parse(valid)), textLike(valid));

export const jsonBytesLike = (valid: Uint8Array) =>
  mostly(
    jsonOf(JSON.parse(Buffer.from(valid).toString())).map((text) => Buffer.from(text)),
    bytesLike(valid),
  );

/** Changes the JSON inside one part of a JWT or an SD-JWT, or the token's own text. */
export function tokenLike(valid: string) {
  const parts = valid.split(/([.~])/);
  const inside = parts.flatMap((part, index) => {
    let json;
    try {
      json = JSON.parse(Buffer.from(part, 'base64url').toString());
    } catch {
      return [];
    }
    return jsonOf(json).map((it) =>
      parts.with(index, Buffer.from(it).toString('base64url')).join(''),
    );
  });
  return mostly(fc.oneof(...inside), textLike(valid));
}

export const signedLike = (valid) => (typeof valid === 'string' ? tokenLike : valueLike)(valid);
