import { parseJwt } from '../../../../crypto/jwt.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { W3C_FORMAT } from '../../../core/data-model.ts';
import type { CredentialFormat } from '../../../core/format.ts';
import { kindOfToken, needsDisclosureFraming } from '../token-kind.ts';
import { decodeVcClaim, FORMAT_ID, readJwtCredential } from './credential.ts';
import { JWT_ISSUERS } from './issue.ts';
import { presentAsJwt, readJwtPresentation, readSignInToken } from './presentation.ts';

export const jwtFormat: CredentialFormat<'jwt_vc_json'> = {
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
    if (kind.is === 'sign-in') return readSignInToken(jwt);
    if (kind.is === 'presentation') return readJwtPresentation(jwt, kind.model);
    const content = kind.model === '1.1' ? decodeVcClaim(jwt.payload) : jwt.payload;
    return readJwtCredential(encoded, jwt, content);
  },

  present: presentAsJwt,
};
