import * as v from 'valibot';
import { parseWith } from '../../../base/schema.ts';
import { didSchema } from '../../../did/did.ts';
import type { SignedWrite } from '../../../did/ledger.ts';

const postingSchema = v.object({
  did: didSchema,
  form: v.picklist(['Integration', 'Diff']),
  /** The latest integration message, and the latest of either kind, when it was signed. */
  base: v.string(),
  tip: v.string(),
  /** Tells its copies from its rivals, however they were attached or encoded. */
  signature: v.string(),
  /** In hex. */
  data: v.string(),
});

/** A signed message as the outbox stores it. */
export type Posting = v.InferOutput<typeof postingSchema>;

export function postingIn({ payload }: SignedWrite): Posting {
  return parseWith(postingSchema, payload, 'invalid-input', 'The stored write');
}
