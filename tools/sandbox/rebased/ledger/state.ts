/** Everything the node remembers, in the shape it has on disk. */
import * as v from 'valibot';

const Id = v.pipe(v.string(), v.regex(/^0x[0-9a-f]{64}$/));
const Digest = v.pipe(v.string(), v.regex(/^[1-9A-HJ-NP-Za-km-z]{32,44}$/));
const Base64 = v.pipe(v.string(), v.base64());
const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Amount = v.pipe(v.string(), v.regex(/^-?\d+$/));

const Owner = v.union([
  v.object({ AddressOwner: Id }),
  v.object({ ObjectOwner: Id }),
  v.object({ Shared: v.object({ initial_shared_version: Count }) }),
]);

const ObjectRef = v.object({ objectId: Id, version: Count, digest: Digest });
const ObjectSummary = v.object({ ...ObjectRef.entries, type: v.string(), owner: Owner });

const StoredObject = v.object({
  ...ObjectSummary.entries,
  /** The Move value in BCS. */
  contents: Base64,
  previousTransaction: Digest,
  storageRebate: Amount,
});

const Failure = v.object({
  /** The status as Rust's `Debug` prints it, such as `InsufficientGas`. */
  status: v.string(),
  command: v.optional(Count),
  abort: v.optional(v.object({ location: v.string(), code: Count })),
});

const StoredEvent = v.object({
  packageId: Id,
  transactionModule: v.string(),
  type: v.string(),
  contents: Base64,
});

const TransactionRecord = v.object({
  digest: Digest,
  bytes: Base64,
  signatures: v.array(v.string()),
  sender: Id,
  epoch: Count,
  checkpoint: Count,
  timestampMs: Count,
  failure: v.optional(Failure),
  gasUsed: v.object({ computationCost: Amount, storageCost: Amount, storageRebate: Amount }),
  gasObjectId: Id,
  /** The version of everything that the transaction wrote or deleted. */
  version: Count,
  sharedObjects: v.array(ObjectRef),
  created: v.array(ObjectSummary),
  mutated: v.array(v.object({ ...ObjectSummary.entries, previousVersion: Count })),
  /** As they were last seen. */
  deleted: v.array(ObjectSummary),
  balanceChanges: v.array(v.object({ address: Id, amount: Amount })),
  events: v.array(StoredEvent),
});

export const State = v.object({
  chainId: v.pipe(v.string(), v.regex(/^[0-9a-f]{8}$/)),
  packages: v.tuple([Id, Id]),
  migrationRegistry: Id,
  /** The address that pays for the faucet and for seeding. Nobody has its key. */
  treasury: Id,
  gasStation: v.object({ token: v.string(), secretKey: v.string() }),
  epoch: Count,
  epochStartMs: Count,
  /** Each transaction gets a checkpoint of its own. */
  checkpoint: Count,
  checkpointMs: Count,
  objects: v.record(Id, StoredObject),
  pastObjects: v.array(StoredObject),
  /** The version at which each object was deleted. */
  tombstones: v.record(Id, Count),
  transactions: v.array(TransactionRecord),
});

export type Owner = v.InferOutput<typeof Owner>;
export type ObjectRef = v.InferOutput<typeof ObjectRef>;
export type ObjectSummary = v.InferOutput<typeof ObjectSummary>;
export type StoredObject = v.InferOutput<typeof StoredObject>;
export type Failure = v.InferOutput<typeof Failure>;
export type StoredEvent = v.InferOutput<typeof StoredEvent>;
export type TransactionRecord = v.InferOutput<typeof TransactionRecord>;
export type State = v.InferOutput<typeof State>;

export function referenceTo({ objectId, version, digest }: ObjectRef): ObjectRef {
  return { objectId, version, digest };
}

export function owningAddress({ owner }: { owner: Owner }): string | undefined {
  return 'AddressOwner' in owner ? owner.AddressOwner : undefined;
}
