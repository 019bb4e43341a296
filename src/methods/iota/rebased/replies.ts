import * as v from 'valibot';
import { jsonObjectSchema } from '../../../base/json.ts';
import type { Schema } from '../../json-rpc.ts';

// The parts of a node's replies that the client relies on.

/** Nodes write a u64 as a string in some places and as a number in others. */
export const u64 = v.pipe(
  v.union([v.string(), v.number()]),
  v.transform(String),
  v.regex(/^\d{1,20}$/, 'Expected a whole number'),
);

export const smallNumber = v.pipe(u64, v.transform(Number));
export const objectId = v.pipe(v.string(), v.regex(/^0x[\da-f]{64}$/, 'Expected an object id'));
export const digest = v.pipe(v.string(), v.regex(/^[^\W_0IOl]{32,44}$/, 'Expected a digest'));

const owner = v.union([
  v.object({
    AddressOwner: v.optional(objectId),
    Shared: v.optional(v.object({ initial_shared_version: u64 })),
  }),
  v.pipe(
    v.literal('Immutable'),
    v.transform(() => ({ AddressOwner: undefined, Shared: undefined })),
  ),
]);

export const objectRef = v.object({ objectId, version: u64, digest });
export type ObjectRef = v.InferOutput<typeof objectRef>;

const ledgerObject = v.object({
  ...objectRef.entries,
  owner: v.nullish(owner),
  previousTransaction: v.nullish(v.string()),
  // A package has content without a type or fields.
  content: v.nullish(
    v.object({ type: v.optional(v.string(), ''), fields: v.optional(jsonObjectSchema, {}) }),
  ),
});
export type LedgerObject = v.InferOutput<typeof ledgerObject>;

/** Any other error, such as `unknown`, is a failure of the node and proves no absence. */
const absence = v.object({ code: v.picklist(['notExists', 'deleted', 'dynamicFieldNotFound']) });

export const objectReply = v.pipe(
  v.object({ data: v.nullish(ledgerObject), error: v.nullish(absence) }),
  v.check(({ data, error }) => Boolean(data ?? error), 'Expected an object or an error'),
  v.transform(({ data }) => data ?? undefined),
);

export const pastObject = v.variant('status', [
  v.object({ status: v.literal('VersionFound'), details: ledgerObject }),
  v.object({
    status: v.picklist(['VersionNotFound', 'VersionTooHigh', 'ObjectNotExists', 'ObjectDeleted']),
  }),
]);

export interface Page<T> {
  data: T[];
  nextCursor?: unknown;
  hasNextPage: boolean;
}

export function page<T>(item: Schema<T>): Schema<Page<T>> {
  return v.object({
    data: v.array(item),
    nextCursor: v.optional(v.unknown()),
    hasNextPage: v.boolean(),
  });
}

const written = v.nullish(v.array(v.object({ owner, reference: objectRef })), []);

export const effects = v.object({
  status: v.object({ status: v.picklist(['success', 'failure']), error: v.nullish(v.string()) }),
  gasUsed: v.object({ computationCost: u64, storageCost: u64, storageRebate: u64 }),
  created: written,
  mutated: written,
  /** The versions that it used up. */
  modifiedAtVersions: v.nullish(v.array(v.object({ objectId, sequenceNumber: u64 })), []),
});
export type Effects = v.InferOutput<typeof effects>;

/** What a node or a gas station answers when it has run a transaction, or tried it out. */
export const execution = v.pipe(
  v.object({ effects }),
  v.transform((reply) => reply.effects),
);

export const transaction = v.object({
  digest,
  effects: v.nullish(effects),
  timestampMs: v.nullish(smallNumber),
  checkpoint: v.nullish(smallNumber),
  transaction: v.nullish(v.object({ data: v.object({ sender: objectId }) })),
  balanceChanges: v.nullish(
    v.array(
      v.object({
        owner,
        coinType: v.string(),
        amount: v.pipe(v.string(), v.regex(/^-?\d+$/)),
      }),
    ),
  ),
});
export type TransactionReply = v.InferOutput<typeof transaction>;

export const coin = v.object({ coinObjectId: objectId, version: u64, digest, balance: u64 });

const epoch = v.object({
  epoch: smallNumber,
  epochStartTimestampMs: smallNumber,
  epochDurationMs: smallNumber,
});
export type Epoch = v.InferOutput<typeof epoch>;

/** The summary comes wrapped in the name of its version. */
export const systemState = v.pipe(
  v.union([v.object({ V2: epoch }), v.object({ V1: epoch }), epoch]),
  v.transform((reply) => ('V2' in reply ? reply.V2 : 'V1' in reply ? reply.V1 : reply)),
);
