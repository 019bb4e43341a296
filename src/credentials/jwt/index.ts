import { parseJwt } from '../../crypto/jwt.ts';
import type { CredentialFormat } from '../format.ts';
import { readJwtCredential } from './credential.ts';
import { presentAsJwt, readJwtPresentation } from './presentation.ts';
import { readSignInToken } from './sign-in.ts';

export const jwtFormat: CredentialFormat = {
  id: 'jwt_vc_json',

  parse(encoded) {
    if (typeof encoded !== 'string' || encoded.includes('~')) return undefined;

    const jwt = parseJwt(encoded);
    if ('vc' in jwt.payload) return readJwtCredential(encoded, jwt);
    return 'vp' in jwt.payload ? readJwtPresentation(jwt) : readSignInToken(jwt);
  },

  present: presentAsJwt,
};
