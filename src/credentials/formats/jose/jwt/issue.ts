import { toSeconds } from '../../../../base/time.ts';
import { signJwt } from '../../../../crypto/jwt.ts';
import { buildCredential, CONTEXT_V1, CONTEXT_V2 } from '../../../core/data-model.ts';
import type { FormatIssuer, IssueRequest } from '../../../core/format.ts';
import { FORMAT_ID } from './credential.ts';

export const JWT_ISSUERS: FormatIssuer[] = [
  { id: FORMAT_ID, label: 'JWT, data model 1.1', hasIssuerName: true, issue: issueJwtV1 },
  { id: 'vc+jwt', label: 'JWT, data model 2.0', hasIssuerName: true, issue: issueJwtV2 },
];

/** Data model 1.1. Each registered claim also keeps its property, as most verifiers expect. */
export function issueJwtV1(request: IssueRequest): Promise<string> {
  const { issuer, id, subject, now, validUntil } = request;
  return signJwt(
    issuer,
    { kid: issuer.kid },
    {
      iss: issuer.did,
      sub: subject,
      jti: id,
      nbf: toSeconds(now),
      exp: validUntil === undefined ? undefined : toSeconds(validUntil),
      vc: buildCredential(request, CONTEXT_V1),
    },
  );
}

function issueJwtV2(request: IssueRequest): Promise<string> {
  const { issuer, now } = request;
  return signJwt(
    issuer,
    { typ: 'vc+jwt', cty: 'vc', kid: issuer.kid },
    { ...buildCredential(request, CONTEXT_V2), iss: issuer.did, iat: toSeconds(now) },
  );
}
