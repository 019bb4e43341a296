import { type Jwt, parseJwt } from '../../../../crypto/jwt.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { W3C_FORMAT } from '../../../core/data-model.ts';
import type { Credential, CredentialFormat, Presentation } from '../../../core/format.ts';
import { kindOfToken, needsDisclosureFraming, type TokenKind } from '../token-kind.ts';
import { decodeVcClaim, FORMAT_ID, readJwtCredential } from './credential.ts';
import { JWT_ISSUERS } from './issue.ts';
import { presentAsJwt, readJwtPresentation, readSignInToken } from './presentation.ts';

export const jwtFormat: CredentialFormat = {
  ...W3C_FORMAT,
  id: FORMAT_ID,
  label: 'JWT',
  fileExtension: 'jwt',
  issuers: JWT_ISSUERS,

  parse(encoded) {
    if (typeof encoded !== 'string' || encoded.includes('~')) return undefined;

    const jwt = parseJwt(encoded);
    const kind = kindOfToken(jwt.header, jwt.payload);
    if (needsDisclosureFraming(jwt.header, kind)) {
      throw invalidCredential(
        'The token\'s "typ" or its claims make it an SD-JWT, which must end with "~".',
      );
    }
    return readJwt(encoded, jwt, kind);
  },

  present: presentAsJwt,
};

function readJwt(encoded: string, jwt: Jwt, { is, model }: TokenKind): Credential | Presentation {
  const { payload } = jwt;
  if (is === 'sign-in') return readSignInToken(jwt);
  if (is === 'presentation') return readJwtPresentation(jwt, model);
  return readJwtCredential(encoded, jwt, model === '1.1' ? decodeVcClaim(payload) : payload);
}
