import { randomBytes } from 'node:crypto';
import { bcs, fromBase58, toBase58, toHex } from '@iota/bcs';
import { blake2b } from '@noble/hashes/blake2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';

const NEW_OBJECT_SCOPE = Uint8Array.of(0xf1);

/** What a node puts in the reference of a deleted object. */
export const DELETED_DIGEST = toBase58(new Uint8Array(32).fill(99));

function hash(...parts: Uint8Array[]): Uint8Array {
  return blake2b(concatBytes(...parts), { dkLen: 32 });
}

export function transactionDigest(bytes: Uint8Array): string {
  return toBase58(hash(utf8ToBytes('TransactionData::'), bytes));
}

/** The id that a transaction's `index`-th draw yields. */
export function newObjectId(digest: string, index: number): string {
  const counter = bcs.u64().serialize(index).toBytes();
  return `0x${toHex(hash(NEW_OBJECT_SCOPE, fromBase58(digest), counter))}`;
}

/** For digests that clients only compare. It is not the hash that a real node would compute. */
export function opaqueDigest(content: unknown): string {
  return toBase58(hash(utf8ToBytes(JSON.stringify(content))));
}

export function randomId(): string {
  return `0x${randomBytes(32).toString('hex')}`;
}
