import { asList, isObject, type JsonObject } from '../../../base/json.ts';
import { didIn } from '../../../did/did.ts';
import { invalidCredential } from '../../core/checks.ts';
import { conditionsOfDocument } from '../../core/conditions.ts';
import { describeCredential, describePresentation } from '../../core/data-model.ts';
import type { Credential, Presentation, Proven, VerifyContext } from '../../core/format.ts';
import { narrowest } from '../../core/validity.ts';
import type { Role } from '../../signers/signer-keys.ts';
import { checkProofs } from './check-proofs.ts';
import { namesKeyOf, type Proof, proofsIn, validityOf } from './proof.ts';
import { type ProofSuite, suiteOf } from './suite.ts';

export const FORMAT_ID = 'ldp_vc';

/** A document, and the proofs that came with it. */
export interface Secured {
  /** As it was signed, which may not be as it was received. This is stored, shown and passed on. */
  encoded: JsonObject;
  document: JsonObject;
  proofs: Proof[];
  /** That of the first proof which is in a known one. */
  suite?: ProofSuite;
  proofOf(party: string): Proof | undefined;
  check(party: string, role: Role, context: VerifyContext): Promise<Proven>;
}

export function separateProofs(received: JsonObject, suites: readonly ProofSuite[]): Secured {
  const soleType = isObject(received.proof) && received.proof.type;
  const normalized = suites.find(({ id }) => id === soleType)?.normalize?.(received);
  const encoded = normalized ?? received;
  const { proof, ...document } = encoded;
  const proofs = proofsIn(proof);
  // Elsewhere the document has not been rewritten, so what is read would not be what was signed.
  const usable = normalized ? suites : suites.filter((suite) => !suite.normalize);
  const hasOneProof = proofs.length === 1;
  return {
    encoded,
    document,
    proofs,
    suite: proofs.flatMap((each) => suiteOf(each, usable) ?? [])[0],
    proofOf: (party) => (normalized ? proofs[0] : proofs.find((each) => namesKeyOf(each, party))),
    check: (party, role, context) =>
      checkProofs(proofs, usable, { document, party, role, hasOneProof, context }),
  };
}

export function readCredential(secured: Secured): Credential {
  const { encoded, document, proofs, suite } = secured;
  const described = describeCredential(document);
  const { issuer } = described.summary;

  const keyId = (secured.proofOf(issuer) ?? proofs[0])?.verificationMethod;
  const { validUntil } = narrowest(described.summary, ...proofs.map(validityOf));
  return {
    ...described,
    kind: 'credential',
    encoded,
    payload: document,
    summary: { ...described.summary, validUntil, format: FORMAT_ID, keyId },
    isPresentedByDeriving: suite?.derive !== undefined,
    checkSignature: (context) => secured.check(issuer, 'issuer', context),
  };
}

export function readPresentation(secured: Secured): Presentation {
  const { document, proofs } = secured;
  // "holder" is optional. Without it, the holder is whoever signed.
  const { holder = didIn(proofs[0]?.verificationMethod), credentials } =
    describePresentation(document);
  if (holder === undefined) throw invalidCredential('The presentation names no holder.');

  // Anyone can add a proof to a set, so only the holder's says which request this answers.
  const ownProof = secured.proofOf(holder);
  const conditions = conditionsOfDocument(document);
  return {
    kind: 'presentation',
    payload: document,
    holder,
    credentials,
    audiences: asList(ownProof?.domain),
    nonce: ownProof?.challenge,
    status: conditions.status,
    ...narrowest(conditions, ...proofs.map(validityOf)),
    checkSignature: (context) => secured.check(holder, 'holder', context),
  };
}
