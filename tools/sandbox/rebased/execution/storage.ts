/** Turns a live value into an object version, and prices the space that it takes. */
import { bcs } from '@iota/iota-sdk/bcs';
import { opaqueDigest } from '../ledger/hashes.ts';
import { MAX_OBJECT_BYTES, STORAGE_PRICE_PER_BYTE } from '../ledger/protocol.ts';
import type { Owner, StoredObject } from '../ledger/state.ts';
import { encodeContents } from '../move/codec.ts';
import { ExecutionFailure } from '../move/failure.ts';
import { COIN, toWire, type Packages } from '../move/types.ts';
import type { ObjectValue } from '../move/values.ts';

/** Owner, previous transaction, rebate and version. With it a coin costs the known 980,400. */
const METADATA_BYTES = 40 + 32 + 8 + 8;

export interface LiveObject {
  type: string;
  owner: Owner;
  value: ObjectValue;
}

export interface Stamp {
  version: number;
  transaction: string;
  packages: Packages;
}

export function seal({ type, owner, value }: LiveObject, stamp: Stamp): StoredObject {
  const contents = encodeContents(type, value);
  const size = Buffer.byteLength(contents, 'base64') + typeSize(type, stamp) + METADATA_BYTES;
  if (size > MAX_OBJECT_BYTES) {
    throw new ExecutionFailure(
      `MoveObjectTooBig { object_size: ${size}, max_object_size: ${MAX_OBJECT_BYTES} }`,
    );
  }

  const object = {
    objectId: value.id,
    version: stamp.version,
    type,
    owner,
    contents,
    previousTransaction: stamp.transaction,
    storageRebate: String(BigInt(size) * STORAGE_PRICE_PER_BYTE),
  };
  return { ...object, digest: opaqueDigest(object) };
}

/** The IOTA coin has a one-byte tag of its own. */
function typeSize(type: string, { packages }: Stamp): number {
  return type === COIN ? 1 : bcs.TypeTag.serialize(toWire(type, packages)).toBytes().length;
}
