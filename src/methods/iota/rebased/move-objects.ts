import * as v from 'valibot';
import { parseWith } from '../../../base/schema.ts';
import type { Schema } from '../../json-rpc.ts';
import { type LedgerObject, objectId, smallNumber } from './replies.ts';

// The Move objects of the Identity package, as a node writes them in JSON.

function struct<Entries extends v.ObjectEntries>(
  entries: Entries,
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>>> {
  return v.pipe(
    v.object({ fields: v.object(entries) }),
    v.transform(({ fields }) => fields),
  );
}

function collectionOf<T>(item: Schema<T>): Schema<T[]> {
  return v.pipe(
    struct({ contents: v.array(item) }),
    v.transform(({ contents }) => contents),
  );
}

const isByte = (item: unknown): boolean => typeof item === 'number' && item === (item & 0xff);

const bytes = v.pipe(
  v.custom<number[]>((input) => Array.isArray(input) && input.every(isByte), 'Expected bytes'),
  v.transform((numbers) => new Uint8Array(numbers)),
);

const weights = collectionOf(struct({ key: objectId, value: smallNumber }));
const time = v.pipe(smallNumber, v.maxValue(8.64e15));

export const identityFields = v.object({
  did_doc: struct({
    controlled_value: v.nullable(bytes),
    threshold: smallNumber,
    controllers: weights,
    active_proposals: v.array(objectId),
  }),
  legacy_id: v.nullable(objectId),
  created: time,
  updated: time,
  deleted: v.optional(v.boolean(), false),
  deleted_did: v.optional(v.boolean(), false),
});

export const aliasFields = v.object({ state_metadata: v.nullable(bytes) });
export const migrationEntryFields = v.object({ value: objectId });
export const controllerCapFields = v.object({ controller_of: objectId });

export const proposalFields = v.object({
  votes: smallNumber,
  voters: collectionOf(objectId),
  expiration_epoch: v.nullable(smallNumber),
});

export const updateProposalFields = v.object({ action: struct({ new_value: v.nullable(bytes) }) });

export const configProposalFields = v.object({
  action: struct({
    threshold: v.nullable(smallNumber),
    controllers_to_add: weights,
    controllers_to_remove: v.array(objectId),
    controllers_to_update: weights,
  }),
});

export type IdentityFields = v.InferOutput<typeof identityFields>;

/** How far the node that showed this Clock object has followed the ledger. 0 if it has none. */
export function timeOnClock(clock: LedgerObject | undefined): number {
  return clock ? fieldsOf(clock, v.object({ timestamp_ms: time })).timestamp_ms : 0;
}

export function fieldsOf<T>(object: LedgerObject, schema: Schema<T>): T {
  return parseWith(schema, object.content?.fields, 'unreachable', "The node's reply");
}
