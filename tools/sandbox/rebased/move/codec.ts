/** BCS for any type that has a layout. */
import { bcs, type BcsType } from '@iota/iota-sdk/bcs';
import { fieldsOf } from './layouts.ts';
import { BYTES, COIN, elementType, ID, OPTION, parseType, UID } from './types.ts';
import type { Coin } from './values.ts';

type Codec = BcsType<unknown>;

const AS_BIGINT = { input: (value: bigint) => value, output: (text: string) => BigInt(text) };

const PRIMITIVES = new Map(
  Object.entries({
    bool: bcs.bool(),
    u8: bcs.u8(),
    u16: bcs.u16(),
    u32: bcs.u32(),
    u64: bcs.u64().transform(AS_BIGINT),
    u128: bcs.u128().transform(AS_BIGINT),
    u256: bcs.u256().transform(AS_BIGINT),
    address: bcs.Address,
    [ID]: bcs.Address,
    [UID]: bcs.Address,
    [BYTES]: bcs.byteVector(),
  }),
) as Map<string, Codec>;

const codecs = new Map(PRIMITIVES);

export function isPrimitive(type: string): boolean {
  return PRIMITIVES.has(type);
}

function codecOf(type: string): Codec {
  const codec = codecs.get(type) ?? buildCodec(type);
  codecs.set(type, codec);
  return codec;
}

function buildCodec(type: string): Codec {
  const { name } = parseType(type);
  if (name === 'vector') return bcs.vector(codecOf(elementType(type))) as unknown as Codec;
  if (name === OPTION) return bcs.option(codecOf(elementType(type)));

  const fields = fieldsOf(type);
  if (!fields) throw new Error(`No layout for ${type}.`);
  const entries = fields.map(([fieldName, fieldType]) => [fieldName, codecOf(fieldType)] as const);
  return bcs.struct(name, Object.fromEntries(entries)) as unknown as Codec;
}

export function encodeContents(type: string, value: unknown): string {
  return Buffer.from(codecOf(type).serialize(value).toBytes()).toString('base64');
}

/** Each call returns a fresh value, so changing it never touches the ledger. */
export function decodeContents({ type, contents }: { type: string; contents: string }): unknown {
  // A small Buffer is a view of a shared pool; the reader needs bytes of its own.
  return codecOf(type).parse(Uint8Array.from(Buffer.from(contents, 'base64')));
}

/** Refuses what the SDK's reader forgives and a node does not, such as trailing bytes. */
export function decodeExactly(type: string, contents: string): { value: unknown } | undefined {
  try {
    const value = decodeContents({ type, contents });
    return encodeContents(type, value) === contents ? { value } : undefined;
  } catch {
    return undefined;
  }
}

/** Zero for an object that is not a coin. */
export function balanceOf(object: { type: string; contents: string }): bigint {
  return object.type === COIN ? (decodeContents(object) as Coin).balance : 0n;
}

export function totalBalance(objects: { type: string; contents: string }[]): bigint {
  return objects.reduce((total, object) => total + balanceOf(object), 0n);
}
