import { asList } from '../../base/json.ts';
import type { CredentialFormat } from '../format.ts';
import { readCredential } from './credential.ts';
import { presentWithProof, readPresentation } from './presentation.ts';

export { issueDataIntegrity } from './credential.ts';
export type { SuiteName } from './suites.ts';

export const dataIntegrityFormat: CredentialFormat = {
  id: 'ldp_vc',

  parse(encoded) {
    if (typeof encoded === 'string' || !('@context' in encoded)) return undefined;

    const isPresentation = asList(encoded.type).includes('VerifiablePresentation');
    return isPresentation ? readPresentation(encoded) : readCredential(encoded);
  },

  present: presentWithProof,
};
