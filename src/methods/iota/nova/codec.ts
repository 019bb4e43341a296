/** IOTA 2.0 blocks (TIP-46), with tagged data or a transaction over plain outputs (TIP-45). */
import { bytesToNumberLE } from '@noble/curves/utils.js';
import * as v from 'valibot';
import { concatBytes } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import {
  type Condition,
  digitsSchema,
  encodeCondition,
  encodeInput,
  encodeSignature,
  encodeUnlock,
  fromHex,
  idSchema,
  type Input,
  list,
  type Signature,
  sized,
  toHex,
  u16,
  u32,
  u32Schema,
  u64,
  u8,
  type Unlock,
} from '../utxo/codec.ts';

export const TAGGED_DATA = 0;
export const SIGNED_TRANSACTION = 1;

export interface BasicOutput {
  type: 0;
  amount: string;
  mana: string;
  unlockConditions: Condition[];
}

export interface Transaction {
  networkId: string;
  creationSlot: number;
  inputs: Input[];
  capabilities?: string;
  outputs: BasicOutput[];
}

export type Payload =
  | { type: typeof TAGGED_DATA; tag?: string; data: string }
  | { type: typeof SIGNED_TRANSACTION; transaction: Transaction; unlocks: Unlock[] };

export interface UnsignedBlock {
  header: {
    protocolVersion: number;
    networkId: string;
    /** Nanoseconds since 1970. */
    issuingTime: string;
    slotCommitmentId: string;
    latestFinalizedSlot: number;
    issuerId: string;
  };
  body: {
    type: 0;
    strongParents: string[];
    weakParents?: string[];
    shallowLikeParents?: string[];
    payload: Payload;
    maxBurnedMana: string;
  };
}

export interface Block extends UnsignedBlock {
  signature: Signature;
}

export const commitmentSchema = v.object({
  protocolVersion: v.literal(3),
  slot: u32Schema,
  previousCommitmentId: idSchema(36),
  rootsId: idSchema(32),
  cumulativeWeight: digitsSchema,
  referenceManaCost: digitsSchema,
});

export function encodeOutput({ type, amount, mana, unlockConditions }: BasicOutput): Uint8Array {
  const conditions = list(u8, unlockConditions, encodeCondition);
  const noFeatures = u8(0);
  return concatBytes(u8(type), u64(amount), u64(mana), conditions, noFeatures);
}

/** The transaction's id commits to this part and to the outputs separately. */
function encodeBeforeOutputs(transaction: Transaction): Uint8Array {
  const [noContextInputs, noAllotments, noPayload] = [u16(0), u16(0), u32(0)];
  return concatBytes(
    u64(transaction.networkId),
    u32(transaction.creationSlot),
    noContextInputs,
    list(u16, transaction.inputs, encodeInput),
    noAllotments,
    sized(u8, fromHex(transaction.capabilities)),
    noPayload,
  );
}

export function encodeTransaction(transaction: Transaction): Uint8Array {
  const outputs = list(u16, transaction.outputs, encodeOutput);
  return concatBytes(encodeBeforeOutputs(transaction), outputs);
}

export function encodePayload(payload: Payload): Uint8Array {
  const parts =
    payload.type === TAGGED_DATA
      ? [sized(u8, fromHex(payload.tag)), sized(u32, fromHex(payload.data))]
      : [encodeTransaction(payload.transaction), list(u16, payload.unlocks, encodeUnlock)];
  return concatBytes(u8(payload.type), ...parts);
}

export function encodeHeader({ header }: UnsignedBlock): Uint8Array {
  return concatBytes(
    u8(header.protocolVersion),
    u64(header.networkId),
    u64(header.issuingTime),
    fromHex(header.slotCommitmentId),
    u32(header.latestFinalizedSlot),
    fromHex(header.issuerId),
  );
}

export function encodeBody({ body }: UnsignedBlock): Uint8Array {
  return concatBytes(
    u8(body.type),
    list(u8, body.strongParents, fromHex),
    list(u8, body.weakParents, fromHex),
    list(u8, body.shallowLikeParents, fromHex),
    sized(u32, encodePayload(body.payload)),
    u64(body.maxBurnedMana),
  );
}

/** These 64 bytes are signed as they are, without another hash. */
export function signingInputOf(block: UnsignedBlock): Uint8Array {
  return concatBytes(blake2b256(encodeHeader(block)), blake2b256(encodeBody(block)));
}

export function blockIdOf(block: Block, slot: number): string {
  return idInSlot(slot, signingInputOf(block), encodeSignature(block.signature));
}

export function transactionIdOf(transaction: Transaction): string {
  const commitment = blake2b256(encodeBeforeOutputs(transaction));
  return idInSlot(transaction.creationSlot, commitment, merkleRootOf(transaction.outputs));
}

export function commitmentIdOf(commitment: v.InferOutput<typeof commitmentSchema>): string {
  return idInSlot(
    commitment.slot,
    u8(commitment.protocolVersion),
    u32(commitment.slot),
    fromHex(commitment.previousCommitmentId),
    fromHex(commitment.rootsId),
    u64(commitment.cumulativeWeight),
    u64(commitment.referenceManaCost),
  );
}

export function slotOf(id: string): number {
  return Number(bytesToNumberLE(fromHex(id).subarray(-4)));
}

function idInSlot(slot: number, ...parts: Uint8Array[]): string {
  return toHex(blake2b256(concatBytes(...parts)), u32(slot));
}

function merkleRootOf(outputs: BasicOutput[]): Uint8Array {
  if (outputs.length <= 1) return blake2b256(concatBytes(u8(0), ...outputs.map(encodeOutput)));
  const split = 2 ** Math.floor(Math.log2(outputs.length - 1));
  const [left, right] = [outputs.slice(0, split), outputs.slice(split)];
  return blake2b256(concatBytes(u8(1), merkleRootOf(left), merkleRootOf(right)));
}
