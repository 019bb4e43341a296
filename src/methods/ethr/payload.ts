import * as v from 'valibot';
import { parseWith } from '../../base/schema.ts';
import { didSchema } from '../../did/did.ts';
import type { OtherWrite, SignedWrite } from '../../did/ledger.ts';

const transactionSchema = v.object({ hash: v.string(), raw: v.string(), nonce: v.number() });

/** Stored in the outbox, so its shape is part of the vault's format. */
const payloadSchema = v.object({
  from: v.string(),
  did: v.optional(didSchema),
  transactions: v.pipe(v.array(transactionSchema), v.nonEmpty()),
});

export type SignedTransaction = v.InferOutput<typeof transactionSchema>;
export type Payload = v.InferOutput<typeof payloadSchema>;

export function payloadOf(write: SignedWrite): Payload {
  return parseWith(payloadSchema, write.payload, 'internal', 'The stored write');
}

/** The writes of one account, each with its transactions. */
export function writesFrom(from: string, writes: OtherWrite[] = []): (OtherWrite & Payload)[] {
  return writes
    .map((other) => ({ ...other, ...payloadOf(other.write) }))
    .filter((other) => other.from === from);
}
