import { bcs } from '@iota/iota-sdk/bcs';
import type { Failure } from '../../../base/errors.ts';
import type { JsonObject } from '../../../base/json.ts';
import { base58, base64, concatBytes, hex } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import type { Effects, ObjectRef } from './replies.ts';

// What the outbox stores of a write, so these three shapes are part of the vault's format.

export type Purpose = 'create' | 'change' | 'payment';

export interface Payload extends JsonObject {
  bytes: string;
  signature: string;
  purpose: Purpose;
  proposes: boolean;
  reservation?: { id: number; expiresAt: number };
}

export interface Progress extends JsonObject {
  /** As execution returned them. A gas station tells them once only. */
  effects?: Effects;
  /** The write will not run after `at`, but may have run before. */
  refusal?: { failure: Failure; at: number };
}

const OBJECT_ID_SCOPE = Uint8Array.of(0xf1);

/** What a transaction's bytes say about the objects that it uses. */
export interface TransactionInputs {
  sender: string;
  /** Each version can be used by one transaction only. */
  gasCoins: ObjectRef[];
  caps: ObjectRef[];
  identityId?: string;
  /** For an update: the bytes that it stores, or null for a deletion. */
  newValue?: Uint8Array | null;
}

export function inputsOf(bytes: string): TransactionInputs {
  const { sender, gasData, kind } = bcs.TransactionData.parse(base64.decode(bytes)).V1;
  const { inputs = [], commands = [] } = kind.ProgrammableTransaction ?? {};
  const shared = inputs.flatMap((input) => input.Object?.SharedObject ?? []);

  const update = commands.find(({ MoveCall }) => MoveCall?.function === 'propose_update');
  const [, , valueArgument] = update?.MoveCall?.arguments ?? [];
  const value = valueArgument?.$kind === 'Input' ? inputs[valueArgument.Input]?.Pure : undefined;
  return {
    sender,
    gasCoins: gasData.payment,
    caps: inputs.flatMap((input) => input.Object?.ImmOrOwnedObject ?? []),
    identityId: shared.find(({ mutable }) => mutable)?.objectId,
    newValue: value && bcs.option(bcs.byteVector()).parse(base64.decode(value.bytes)),
  };
}

/** The ids that the first objects made by a transaction get, which follow from its digest. */
export function newObjectIds(digest: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => {
    const seed = concatBytes(
      OBJECT_ID_SCOPE,
      base58.decode(digest),
      bcs.u64().serialize(index).toBytes(),
    );
    return `0x${hex.encode(blake2b256(seed))}`;
  });
}
