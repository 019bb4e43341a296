import * as v from 'valibot';
import { bagFieldId, idFieldId } from '../contracts/dynamic-fields.ts';
import { DELETED_DIGEST } from '../ledger/hashes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { fromWire, ID, parseType } from '../move/types.ts';
import { invalidParams } from './errors.ts';
import { method, type Methods } from './method.ts';
import { pageOfObjects } from './paging.ts';
import { Address, Count, Limit, ObjectId, ObjectOptions } from './params.ts';
import { objectResponse, objectToJson } from './render-object.ts';

const MAX_IDS_PER_REQUEST = 50;

type Filter = { StructType: string } | { MatchAny: Filter[] } | { MatchAll: Filter[] };

const Filter: v.GenericSchema<Filter> = v.union([
  v.object({ StructType: v.string() }),
  v.object({ MatchAny: v.array(v.lazy(() => Filter)) }),
  v.object({ MatchAll: v.array(v.lazy(() => Filter)) }),
]);

const OwnedQuery = v.nullish(v.object({ filter: v.nullish(Filter), options: ObjectOptions }), {});
const FieldName = v.object({ type: v.string(), value: v.unknown() });

function matches(ledger: Ledger, type: string, filter: Filter): boolean {
  if ('MatchAny' in filter) return filter.MatchAny.some((each) => matches(ledger, type, each));
  if ('MatchAll' in filter) return filter.MatchAll.every((each) => matches(ledger, type, each));

  // The index knows a type by its oldest package only, and with or without its arguments.
  const wanted = fromWire(filter.StructType, [ledger.state.packages[0]]);
  return wanted === type || wanted === parseType(type).name;
}

function pastObject(ledger: Ledger, id: string, version: number, options: ObjectOptions): object {
  const current = ledger.object(id);
  const deletedAt = ledger.state.tombstones[id];
  const latest = current?.version ?? deletedAt;

  if (latest === undefined) return { status: 'ObjectNotExists', details: id };
  if (version > latest) {
    const details = { object_id: id, asked_version: version, latest_version: latest };
    return { status: 'VersionTooHigh', details };
  }
  if (version === deletedAt) {
    return { status: 'ObjectDeleted', details: { objectId: id, version, digest: DELETED_DIGEST } };
  }

  const found = [current, ...ledger.state.pastObjects].find(
    (object) => object?.objectId === id && object.version === version,
  );
  return found
    ? { status: 'VersionFound', details: objectToJson(ledger, found, options) }
    : { status: 'VersionNotFound', details: [id, version] };
}

function dynamicField(
  ledger: Ledger,
  parentId: string,
  name: v.InferOutput<typeof FieldName>,
  options: ObjectOptions,
): object {
  // Every field on this ledger is keyed by an ID.
  const key = v.safeParse(ObjectId, name.value);
  if (key.success && fromWire(name.type, []) === ID) {
    const fieldId = idFieldId(parentId, key.output);
    if (ledger.object(fieldId)) return objectResponse(ledger, fieldId, options);
    if (ledger.object(bagFieldId(parentId, key.output))) {
      return objectResponse(ledger, key.output, options);
    }
  }
  return { error: { code: 'dynamicFieldNotFound', parent_object_id: parentId } };
}

export const OBJECT_METHODS: Methods = {
  iota_getObject: method([ObjectId, ObjectOptions], ({ ledger }, [id, options]) =>
    objectResponse(ledger, id, options),
  ),

  iota_multiGetObjects: method([v.array(ObjectId), ObjectOptions], ({ ledger }, [ids, options]) => {
    if (ids.length > MAX_IDS_PER_REQUEST) {
      invalidParams(`Input exceeds limit of ${MAX_IDS_PER_REQUEST}`);
    }
    return ids.map((id) => objectResponse(ledger, id, options));
  }),

  iota_tryGetPastObject: method([ObjectId, Count, ObjectOptions], ({ ledger }, params) =>
    pastObject(ledger, ...params),
  ),

  iotax_getDynamicFieldObjectV2: method(
    [ObjectId, FieldName, ObjectOptions],
    ({ ledger }, params) => dynamicField(ledger, ...params),
  ),

  iotax_getOwnedObjects: method(
    [Address, OwnedQuery, v.nullish(ObjectId), Limit],
    (context, [owner, { filter, options }, cursor, limit]) => {
      const { ledger } = context;
      return pageOfObjects(context, {
        rows: ledger
          .objectsOwnedBy(owner)
          .filter(({ type }) => !filter || matches(ledger, type, filter)),
        cursor,
        limit,
        render: (object) => ({ data: objectToJson(ledger, object, options) }),
      });
    },
  ),
};
