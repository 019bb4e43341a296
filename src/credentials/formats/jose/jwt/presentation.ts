import { asList } from '../../../../base/json.ts';
import { toSeconds } from '../../../../base/time.ts';
import { type Jwt, signJwt } from '../../../../crypto/jwt.ts';
import { partyNamedBy } from '../../../../did/did.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { conditionsOfToken } from '../../../core/conditions.ts';
import {
  CONTEXT_V1,
  CONTEXT_V2,
  describePresentation,
  inEnvelope,
} from '../../../core/data-model.ts';
import type { Credential, Presentation, PresentOptions } from '../../../core/format.ts';
import { checkJwtSignature } from '../../../signers/jwt-signature.ts';
import { requireHolder } from '../../../signers/signer-keys.ts';
import type { DataModel } from '../token-kind.ts';
import { checkAgreement, signerIn } from './credential.ts';

export function readJwtPresentation(jwt: Jwt, model: DataModel): Presentation {
  const { payload } = jwt;
  const iss = signerIn(payload);
  const { holder = iss, credentials } = describePresentation(
    model === '1.1' ? payload.vp : payload,
  );
  if (typeof holder !== 'string') throw invalidCredential('The presentation names no holder.');
  checkAgreement('iss', iss, 'holder', holder);
  return { ...signedByHolder(jwt, holder), kind: 'presentation', credentials };
}

export function readSignInToken(jwt: Jwt): Presentation {
  const holder = partyNamedBy(String(jwt.payload.iss));
  return { ...signedByHolder(jwt, holder), kind: 'sign-in', credentials: [] };
}

/** What presentations and sign-in tokens have in common. */
export function signedByHolder(
  jwt: Jwt,
  holder: string,
): Omit<Presentation, 'kind' | 'credentials'> {
  // IOTA's library keeps the nonce in the header, and everyone else in the payload.
  const { nonce = jwt.header.nonce, aud } = jwt.payload;
  if (jwt.header.nonce !== undefined && jwt.header.nonce !== nonce) {
    throw invalidCredential("The token's header and payload have different nonces.");
  }

  return {
    payload: jwt.payload,
    holder,
    audiences: asList(aud).filter((audience) => typeof audience === 'string'),
    nonce: typeof nonce === 'string' ? nonce : undefined,
    ...conditionsOfToken(jwt.payload),
    checkSignature: (context) => checkJwtSignature(jwt, holder, 'holder', context),
  };
}

export function presentAsJwt(
  credential: Credential,
  options: PresentOptions,
  mediaType = 'application/vc+jwt',
): Promise<string> {
  const { exchange, now, lifetime } = options;
  const { audience, nonce } = exchange;
  const holder = requireHolder(options);
  const token = credential.encoded as string;
  const type = ['VerifiablePresentation'];
  const header = { kid: holder.kid, nonce };
  const claims = {
    iss: holder.did,
    aud: audience,
    nonce,
    nbf: toSeconds(now),
    iat: toSeconds(now),
    exp: toSeconds(now + lifetime),
  };

  // A presentation is in the data model of its credential.
  if ('vc' in credential.payload) {
    const vp = { '@context': [CONTEXT_V1], type, verifiableCredential: [token] };
    return signJwt(holder, header, { ...claims, vp });
  }
  const verifiableCredential = [inEnvelope(token, mediaType)];
  const presentation = { '@context': [CONTEXT_V2], type, holder: holder.did, verifiableCredential };
  return signJwt(holder, { ...header, typ: 'vp+jwt', cty: 'vp' }, { ...presentation, ...claims });
}
