import type { JsonObject } from '../../../../../base/json.ts';
import { toTimestamp } from '../../../../../base/time.ts';
import { JCS_PROOF_TYPE, signJcs } from '../../../../../crypto/jcs-signature.ts';
import { buildCredential, CONTEXT_V1 } from '../../../../core/data-model.ts';
import type {
  Credential,
  DidSigner,
  IssueRequest,
  PresentationRequest,
} from '../../../../core/format.ts';
import { normalCredential, normalPresentation } from './normal-form.ts';

/** In data model 1.1, the only one that IOTA Identity 0.6 reads. */
export function issueJcs(request: IssueRequest): Promise<JsonObject> {
  return addJcsProof(normalCredential(buildCredential(request, CONTEXT_V1)), request.issuer, {
    created: toTimestamp(request.now),
    proofPurpose: 'assertionMethod',
  });
}

export function presentJcs(
  { encoded }: Credential,
  { holder, audience, nonce, now, lifetime }: PresentationRequest,
): Promise<JsonObject> {
  const presentation = normalPresentation({
    '@context': [CONTEXT_V1],
    type: ['VerifiablePresentation'],
    holder: holder.did,
    verifiableCredential: [encoded],
  });
  return addJcsProof(presentation, holder, {
    created: toTimestamp(now),
    expires: toTimestamp(now + lifetime),
    challenge: nonce,
    domain: audience,
    proofPurpose: 'authentication',
  });
}

function addJcsProof(
  document: JsonObject,
  signer: DidSigner,
  options: JsonObject,
): Promise<JsonObject> {
  return signJcs(
    document,
    { type: JCS_PROOF_TYPE, verificationMethod: signer.kid, ...options },
    signer,
  );
}
