import * as v from 'valibot';
import { shorten } from '../../../../../base/display/text.ts';
import { parseWith } from '../../../../../base/schema.ts';
import { hasJcsSignature, JCS_PROOF_TYPE, signJcs } from '../../../../../crypto/jcs-signature.ts';
import { didIn, fragmentOf } from '../../../../../did/did.ts';
import { absoluteId, methodsOf } from '../../../../../did/document.ts';
import { publicKeyOf } from '../../../../../did/method-key.ts';
import { invalidCredential } from '../../../../core/checks.ts';
import { CONTEXT_V1, kindOfDocument } from '../../../../core/data-model.ts';
import {
  activeDocument,
  type CandidateKey,
  keyIdIn,
  keysOfDid,
  pinnedKeyOf,
  PURPOSES,
  signatureMismatch,
} from '../../../../signers/signer-keys.ts';
import { notNamedByDid } from '../../check-proofs.ts';
import { checkPurposeAndDate, type Proof } from '../../proof.ts';
import type { ProofSuite, Verification } from '../../suite.ts';
import { normalForm } from './normal-form.ts';

/** Its tag is base58, which has no zero, while every later did:iota has one that starts with 0x. */
const TANGLE_DID = /^did:iota:([a-z\d]{1,6}:)?[1-9A-HJ-NP-Za-km-z]{32,44}$/;

const proofSchema = v.object({
  verificationMethod: v.string(),
  signatureValue: v.string(),
  domain: v.optional(v.string()),
});

/** The proof of IOTA Identity 0.5 and 0.6, which predates Data Integrity. */
export const jcsEd25519Signature2020: ProofSuite = {
  id: JCS_PROOF_TYPE,
  label: `IOTA Tangle, ${JCS_PROOF_TYPE}`,
  dataModel: CONTEXT_V1,

  normalize(received) {
    const signed = normalForm(received);
    parseWith(proofSchema, signed.proof, 'invalid-credential', 'The proof');
    if (kindOfDocument(signed) === 'credential' || signed.holder !== undefined) return signed;
    throw invalidCredential('The presentation names no holder.');
  },

  async verify(proof, verification) {
    const { document, role, context } = verification;
    checkPurposeAndDate({ proofPurpose: PURPOSES[role].relationship, ...proof }, role, context.at);
    for (const { jwk, keyId } of await keysFor(proof, verification)) {
      if (jwk.crv === 'Ed25519' && (await hasJcsSignature({ ...document, proof }, jwk))) {
        return { keyId };
      }
    }
    throw signatureMismatch(role);
  },

  sign: (document, signer, options) =>
    signJcs(normalForm(document), { verificationMethod: signer.kid, ...options }, signer),
};

async function keysFor(
  { verificationMethod: kid = '', proofPurpose }: Proof,
  { party, role, context }: Verification,
): Promise<CandidateKey[]> {
  const pinned = pinnedKeyOf(role, context);
  if (pinned) return [pinned];

  const did = didIn(party);
  if (!did) throw notNamedByDid(role);
  // Only on the Tangle may any key sign. Were that so for every DID, a key meant for signing in
  // could issue credentials just by choosing this proof type.
  if (proofPurpose !== undefined || !TANGLE_DID.test(did)) {
    return keysOfDid(did, kid, role, context);
  }

  const document = await activeDocument(did, role, context);
  const id = kid.startsWith('did:') ? kid : `${document.id}#${fragmentOf(kid)}`;
  const method = methodsOf(document).find((each) => absoluteId(document, each.id) === id);
  if (method) return [{ jwk: publicKeyOf(method), keyId: keyIdIn(document, method) }];
  throw invalidCredential(`The ${role} has no key named "${shorten(kid)}".`, { did, entry: kid });
}
