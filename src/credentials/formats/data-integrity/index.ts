import type { CredentialFormat } from '../../core/format.ts';
import {
  hasJcsProof,
  presentJcs,
  readJcsCredential,
  readJcsPresentation,
} from './suites/jcs-2020/index.ts';
import { kindOfDocument } from '../jose/token-kind.ts';
import { readCredential } from './credential.ts';
import { presentWithProof, readPresentation } from './presentation.ts';

export { issueDataIntegrity } from './credential.ts';
export type { SuiteName } from './suites/eddsa.ts';

export const dataIntegrityFormat: CredentialFormat = {
  id: 'ldp_vc',

  parse(encoded) {
    if (typeof encoded === 'string' || !('@context' in encoded)) return undefined;

    const isPresentation = kindOfDocument(encoded) === 'presentation';
    // It shares the format's name, but it predates Data Integrity and has rules of its own.
    if (hasJcsProof(encoded)) {
      return isPresentation ? readJcsPresentation(encoded) : readJcsCredential(encoded);
    }
    return isPresentation ? readPresentation(encoded) : readCredential(encoded);
  },

  present(credential, request) {
    const present = hasJcsProof(credential.encoded) ? presentJcs : presentWithProof;
    return present(credential, request);
  },
};
