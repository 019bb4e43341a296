import { asList } from '../../base/json.ts';
import { type Jwt, parseJwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../checks.ts';
import type { Credential, CredentialFormat, Presentation } from '../format.ts';
import { decodeVcClaim, readJwtCredential } from './credential.ts';
import { presentAsJwt, readJwtPresentation } from './presentation.ts';
import { readSignInToken } from './sign-in.ts';

/** A token that was signed as something else, such as an SD-JWT, must not pass for one of these. */
const OWN_TYPES = /^(application\/)?(v[cp]\+(ld\+)?(json\+)?)?jwt$/i;

export const jwtFormat: CredentialFormat = {
  id: 'jwt_vc_json',

  parse(encoded) {
    if (typeof encoded !== 'string' || encoded.includes('~')) return undefined;

    const jwt = parseJwt(encoded);
    if (!OWN_TYPES.test(jwt.header.typ ?? 'JWT')) {
      throw invalidCredential(
        'Its "typ" is not that of a credential, a presentation or a sign-in.',
      );
    }

    const { payload } = jwt;
    if ('@context' in payload) return readDataModel2(encoded, jwt);
    if ('vc' in payload) return readJwtCredential(encoded, jwt, decodeVcClaim(payload));
    return 'vp' in payload ? readJwtPresentation(jwt, payload.vp) : readSignInToken(jwt);
  },

  present: presentAsJwt,
};

/** In data model 2.0 the payload is the credential or the presentation itself. */
function readDataModel2(encoded: string, jwt: Jwt): Credential | Presentation {
  const { payload } = jwt;
  if ('vc' in payload || 'vp' in payload) {
    throw invalidCredential('It mixes data model 2.0 with the "vc" or "vp" claim of 1.1.');
  }
  return asList(payload.type).includes('VerifiablePresentation')
    ? readJwtPresentation(jwt, payload)
    : readJwtCredential(encoded, jwt, payload);
}
