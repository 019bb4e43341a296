import { checkNesting, type JsonObject } from '../../../base/json.ts';
import { toTimestamp } from '../../../base/time.ts';
import { buildCredential, CONTEXT_V2, describeCredential } from '../../core/data-model.ts';
import type { Credential, IssueRequest } from '../../core/format.ts';
import { narrowest } from '../../core/validity.ts';
import { addProof } from './add-proof.ts';
import { checkProofs } from './check-proofs.ts';
import { UNDEFINED_TERMS_CONTEXT } from './context-urls.ts';
import { namesKeyOf, separateProofs, validityOf } from './proof.ts';
import { contextsOf, type SuiteName } from './suites/eddsa.ts';

export function readCredential(encoded: JsonObject): Credential {
  const secured = separateProofs(encoded);
  const { document, proofs } = secured;
  const described = describeCredential(document);
  const { issuer } = described.summary;

  const ownProof = proofs.find((proof) => namesKeyOf(proof, issuer)) ?? proofs[0];
  const { validUntil } = narrowest(described.summary, ...proofs.map(validityOf));
  return {
    ...described,
    kind: 'credential',
    encoded,
    payload: document,
    summary: {
      ...described.summary,
      validUntil,
      format: 'ldp_vc',
      keyId: ownProof?.verificationMethod,
    },
    checkSignature: (context) => checkProofs(secured, issuer, 'issuer', context),
  };
}

/** In data model 2.0. An RDF suite refuses a claim that its signature would not cover. */
export async function issueDataIntegrity(
  suite: SuiteName,
  request: IssueRequest,
): Promise<JsonObject> {
  const credential = {
    ...buildCredential(request, CONTEXT_V2),
    '@context': [CONTEXT_V2, UNDEFINED_TERMS_CONTEXT, ...contextsOf(suite, CONTEXT_V2)],
  };
  checkNesting(credential, 'The credential');
  return addProof(credential, suite, request.issuer, {
    created: toTimestamp(request.now),
    proofPurpose: 'assertionMethod',
  });
}
