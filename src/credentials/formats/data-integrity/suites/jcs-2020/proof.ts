import * as v from 'valibot';
import type { JsonObject } from '../../../../../base/json.ts';
import { parseWith } from '../../../../../base/schema.ts';

const proofSchema = v.object({
  type: v.string(),
  verificationMethod: v.string(),
  signatureValue: v.string(),
  created: v.optional(v.string()),
  expires: v.optional(v.string()),
  challenge: v.optional(v.string()),
  domain: v.optional(v.string()),
  proofPurpose: v.optional(v.string()),
});

export type JcsProof = v.InferOutput<typeof proofSchema>;

export function separateProof({ proof, ...document }: JsonObject): {
  document: JsonObject;
  proof: JcsProof;
} {
  return { document, proof: parseWith(proofSchema, proof, 'invalid-credential', 'The proof') };
}
