import { toSeconds } from '../../../../base/time.ts';
import { signJwt } from '../../../../crypto/jwt.ts';
import { buildCredential, CONTEXT_V1, CONTEXT_V2 } from '../../../core/data-model.ts';
import type { IssueRequest } from '../../../core/format.ts';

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

export function issueJwtV2(request: IssueRequest): Promise<string> {
  const { issuer, now } = request;
  return signJwt(
    issuer,
    { typ: 'vc+jwt', cty: 'vc', kid: issuer.kid },
    { ...buildCredential(request, CONTEXT_V2), iss: issuer.did, iat: toSeconds(now) },
  );
}
