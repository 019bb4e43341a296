import { asList, type JsonObject } from '../../../../../base/json.ts';
import { invalidCredential } from '../../../../core/checks.ts';
import { conditionsOfDocument } from '../../../../core/conditions.ts';
import { validityOf } from '../../proof.ts';
import { describeCredential, describePresentation } from '../../../../core/data-model.ts';
import type { Credential, Presentation } from '../../../../core/format.ts';
import { narrowest } from '../../../../core/validity.ts';
import { checkJcsProof } from './check-proof.ts';
import { normalCredential, normalPresentation } from './normal-form.ts';
import { separateProof } from './proof.ts';

export function readJcsCredential(received: JsonObject): Credential {
  const signed = normalCredential(received);
  const { document, proof } = separateProof(signed);
  const described = describeCredential(document);
  const { summary } = described;

  const { validUntil } = narrowest(summary, validityOf(proof));
  return {
    ...described,
    kind: 'credential',
    // Not what was received: this is stored, shown and passed on.
    encoded: signed,
    payload: document,
    summary: { ...summary, validUntil, format: 'ldp_vc', keyId: proof.verificationMethod },
    checkSignature: (context) => checkJcsProof(signed, summary.issuer, 'issuer', context),
  };
}

export function readJcsPresentation(received: JsonObject): Presentation {
  const signed = normalPresentation(received);
  const { document, proof } = separateProof(signed);
  const { holder, credentials } = describePresentation(document);
  if (holder === undefined) throw invalidCredential('The presentation names no holder.');

  const conditions = conditionsOfDocument(document);
  return {
    kind: 'presentation',
    payload: document,
    holder,
    credentials,
    audiences: asList(proof.domain),
    nonce: proof.challenge,
    status: conditions.status,
    ...narrowest(conditions, validityOf(proof)),
    checkSignature: (context) => checkJcsProof(signed, holder, 'holder', context),
  };
}
