import { type Jwt, parseJwt } from '../../../../crypto/jwt.ts';
import { invalidCredential } from '../../../core/checks.ts';
import type { Credential, CredentialFormat, Presentation } from '../../../core/format.ts';
import { kindOfToken, needsDisclosureFraming, type TokenKind } from '../token-kind.ts';
import { decodeVcClaim, readJwtCredential } from './credential.ts';
import { presentAsJwt, readJwtPresentation } from './presentation.ts';
import { readSignInToken } from '../../../signers/sign-in.ts';

export const jwtFormat: CredentialFormat = {
  id: 'jwt_vc_json',

  parse(encoded) {
    if (typeof encoded !== 'string' || encoded.includes('~')) return undefined;

    const jwt = parseJwt(encoded);
    const kind = kindOfToken(jwt.header, jwt.payload);
    if (needsDisclosureFraming(jwt.header, kind)) {
      throw invalidCredential(
        'Its "typ" or its claims make it an SD-JWT, which must end with "~".',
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
