import { asList, isObject, type JsonObject } from '../../../base/json.ts';
import { toTimestamp } from '../../../base/time.ts';
import { didIn } from '../../../did/did.ts';
import { invalidCredential } from '../../core/checks.ts';
import { conditionsOfDocument } from '../../core/conditions.ts';
import { CONTEXT_V1, CONTEXT_V2, describePresentation } from '../../core/data-model.ts';
import type { Credential, Presentation, PresentationRequest } from '../../core/format.ts';
import { narrowest } from '../../core/validity.ts';
import { addProof } from './add-proof.ts';
import { checkProofs } from './check-proofs.ts';
import { namesKeyOf, separateProofs, validityOf } from './proof.ts';
import { contextsOf, suiteOf } from './suites/eddsa.ts';

export function readPresentation(encoded: JsonObject): Presentation {
  const secured = separateProofs(encoded);
  const { document, proofs } = secured;
  // "holder" is optional. Without it, the holder is whoever signed.
  const { holder = didIn(proofs[0]?.verificationMethod), credentials } =
    describePresentation(document);
  if (holder === undefined) throw invalidCredential('The presentation names no holder.');

  // Anyone can add a proof to a set, so only the holder's says which request this answers.
  const ownProof = proofs.find((proof) => namesKeyOf(proof, holder));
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
    checkSignature: (context) => checkProofs(secured, holder, 'holder', context),
  };
}

/** In the credential's own suite and data model, which its verifier is sure to know. */
export async function presentWithProof(
  { encoded }: Credential,
  { holder, audience, nonce, now, lifetime }: PresentationRequest,
): Promise<JsonObject> {
  if (!isObject(encoded)) throw invalidCredential('This is not a Data Integrity credential.');

  const [suite = 'eddsa-jcs-2022'] = separateProofs(encoded).proofs.flatMap(
    (proof) => suiteOf(proof) ?? [],
  );
  const dataModel = asList(encoded['@context'])[0] === CONTEXT_V1 ? CONTEXT_V1 : CONTEXT_V2;
  const presentation = {
    '@context': [dataModel, ...contextsOf(suite, dataModel)],
    type: ['VerifiablePresentation'],
    holder: holder.did,
    verifiableCredential: [encoded],
  };
  return addProof(presentation, suite, holder, {
    created: toTimestamp(now),
    expires: toTimestamp(now + lifetime),
    proofPurpose: 'authentication',
    challenge: nonce,
    domain: audience,
  });
}
