import { TesseraError } from '../../base/errors.ts';
import { checkNesting } from '../../base/json.ts';
import { issueDataIntegrity } from './data-integrity/index.ts';
import type { Credential, Encoded, IssueRequest } from '../core/format.ts';
import { parseCredential } from './index.ts';
import { issueJcs } from './data-integrity/suites/jcs-2020/index.ts';
import { issueJwtV1, issueJwtV2 } from './jose/jwt/issue.ts';
import { issueSdJwt } from './jose/sd-jwt/issue.ts';

const ISSUERS = {
  jwt_vc_json: issueJwtV1,
  'vc+jwt': issueJwtV2,
  'dc+sd-jwt': issueSdJwt,
  // The one suite that can sign any JSON.
  ldp_vc: (request) => issueDataIntegrity('eddsa-jcs-2022', request),
  'eddsa-rdfc-2022': (request) => issueDataIntegrity('eddsa-rdfc-2022', request),
  'eddsa-jcs-2022': (request) => issueDataIntegrity('eddsa-jcs-2022', request),
  Ed25519Signature2020: (request) => issueDataIntegrity('Ed25519Signature2020', request),
  JcsEd25519Signature2020: issueJcs,
} satisfies Record<string, (request: IssueRequest) => Promise<Encoded>>;

/** Finer than a `FormatId`: it also says which data model or which suite. */
export type IssueFormat = keyof typeof ISSUERS;

export function isIssueFormat(name: string): name is IssueFormat {
  return Object.hasOwn(ISSUERS, name);
}

/** The result is read back, so nothing leaves that Tessera itself would refuse. */
export async function issue(format: IssueFormat, request: IssueRequest): Promise<Credential> {
  checkNesting(request.claims, 'The claims');
  if ('id' in request.claims && format !== 'dc+sd-jwt') {
    throw new TesseraError('invalid-input', 'A claim cannot be named "id": that is the subject.');
  }
  if (request.validUntil !== undefined && request.validUntil <= request.now) {
    throw new TesseraError('invalid-input', 'The end of its validity is in the past.');
  }
  return parseCredential(await ISSUERS[format](request));
}
