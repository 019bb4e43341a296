import { DELETED_DIGEST } from '../ledger/hashes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { StoredObject } from '../ledger/state.ts';
import { decodeContents } from '../move/codec.ts';
import { fieldsToJson } from '../move/json.ts';
import { toWire } from '../move/types.ts';
import type { ObjectOptions } from './params.ts';

/** A missing object is an answer, not a JSON-RPC error. */
export function objectResponse(ledger: Ledger, id: string, options: ObjectOptions): object {
  const object = ledger.object(id);
  if (object) return { data: objectToJson(ledger, object, options) };

  const version = ledger.state.tombstones[id];
  return version === undefined
    ? { error: { code: 'notExists', object_id: id } }
    : { error: { code: 'deleted', object_id: id, version, digest: DELETED_DIGEST } };
}

export function objectToJson(ledger: Ledger, object: StoredObject, options: ObjectOptions): object {
  const { packages } = ledger.state;
  const { objectId, version, digest, owner, previousTransaction, storageRebate } = object;
  const type = toWire(object.type, packages);
  const dataType = 'moveObject';

  return {
    objectId,
    version: String(version),
    digest,
    ...(options.showType && { type }),
    ...(options.showOwner && { owner }),
    ...(options.showPreviousTransaction && { previousTransaction }),
    ...(options.showStorageRebate && { storageRebate }),
    ...(options.showContent && {
      content: {
        dataType,
        type,
        fields: fieldsToJson(object.type, decodeContents(object), packages),
      },
    }),
    ...(options.showBcs && { bcs: { dataType, type, version, bcsBytes: object.contents } }),
  };
}
