/** Schemas for the parameters that several methods share. */
import { isValidTransactionDigest, normalizeIotaAddress } from '@iota/iota-sdk/utils';
import * as v from 'valibot';

const hex = (pattern: RegExp): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.regex(pattern),
    v.transform((text) => normalizeIotaAddress(text)),
  );

/** An object id may drop its leading zeros; an address may not. */
export const ObjectId = hex(/^0x[0-9a-fA-F]{1,64}$/);
export const Address = hex(/^0x[0-9a-fA-F]{64}$/);

export const Digest = v.pipe(v.string(), v.check(isValidTransactionDigest));

export const Base64Bytes = v.pipe(
  v.string(),
  v.base64(),
  v.transform((text): Uint8Array => Buffer.from(text, 'base64')),
);

export const Count = v.pipe(v.number(), v.integer(), v.minValue(0));
export const CountAsText = v.pipe(v.string(), v.digits(), v.transform(Number));
export const Limit = v.nullish(Count);
export const Flag = v.nullish(v.boolean());

export const ObjectOptions = v.nullish(
  v.object({
    showType: Flag,
    showOwner: Flag,
    showPreviousTransaction: Flag,
    showStorageRebate: Flag,
    showContent: Flag,
    showBcs: Flag,
  }),
  {},
);

export const TransactionOptions = v.nullish(
  v.object({
    showInput: Flag,
    showRawInput: Flag,
    showEffects: Flag,
    showEvents: Flag,
    showObjectChanges: Flag,
    showBalanceChanges: Flag,
  }),
  {},
);

export type ObjectOptions = v.InferOutput<typeof ObjectOptions>;
export type TransactionOptions = v.InferOutput<typeof TransactionOptions>;
