import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { asList } from '../../../base/json.ts';
import { parseWith } from '../../../base/schema.ts';
import { didIn } from '../../../did/did.ts';
import { invalidCredential } from '../../core/checks.ts';
import { checkValidity, textDate, type Validity } from '../../core/validity.ts';
import { PURPOSES, type Role } from '../../signers/signer-keys.ts';

const MAX_PROOFS = 8;

// Little is required here, so that a proof of another suite is unsupported and not invalid.
const proofSchema = v.looseObject({
  type: v.string(),
  cryptosuite: v.optional(v.string()),
  verificationMethod: v.optional(v.string()),
  proofPurpose: v.optional(v.string()),
  proofValue: v.optional(v.string()),
  challenge: v.optional(v.string()),
  domain: v.optional(v.union([v.string(), v.array(v.string())])),
});

export type Proof = v.InferOutput<typeof proofSchema>;

export function proofsIn(proof: unknown): Proof[] {
  const proofs = asList(proof);
  if (proofs.length === 0) throw invalidCredential('The document has no proof: nobody signed it.');
  if (proofs.length > MAX_PROOFS) {
    const message = `The document has more than ${MAX_PROOFS} proofs.`;
    throw new TesseraError('too-large', message, { limit: MAX_PROOFS, actual: proofs.length });
  }
  for (const each of proofs) parseWith(proofSchema, each, 'invalid-credential', 'The proof');
  // The proofs themselves and not the schema's copies, which leave out keys such as "constructor".
  return proofs as Proof[];
}

export function validityOf({ created, expires }: Proof): Validity {
  return { validFrom: textDate(created, 'created'), validUntil: textDate(expires, 'expires') };
}

/** Its expiry is part of the document's validity, where it is reported as an expiry. */
export function checkPurposeAndDate(proof: Proof, role: Role, at: number): void {
  const { relationship } = PURPOSES[role];
  if (proof.proofPurpose !== relationship) {
    throw invalidCredential(`The proof's purpose is not "${relationship}".`);
  }
  if (checkValidity({ validFrom: validityOf(proof).validFrom }, at).outcome === 'valid') return;
  throw invalidCredential('The proof is dated in the future.');
}

/** Whether the proof says that a key of this party made it. */
export function namesKeyOf(proof: Proof, party: string): boolean {
  const did = didIn(party);
  return did !== undefined && didIn(proof.verificationMethod) === did;
}
