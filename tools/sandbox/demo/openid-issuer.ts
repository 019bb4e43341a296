import type { IncomingMessage, ServerResponse } from 'node:http';
import { EmbeddedJWK, exportJWK, jwtVerify } from 'jose';
import * as v from 'valibot';
import type { Jwk } from '../../../src/index.ts';
import { HttpError, readJson } from '../http.ts';
import { CARD_VCT, type Issuer } from './issuer.ts';
import {
  type Exchange,
  type OpenIdParty,
  type Progress,
  readForm,
  walletLink,
} from './openid-exchange.ts';
import { Tickets } from './tickets.ts';

const GRANT = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';
const CONFIGURATION_ID = 'card';
const PROOF_ALGORITHMS = ['ES256', 'EdDSA'];

const CONFIGURATION = {
  format: 'dc+sd-jwt',
  vct: CARD_VCT,
  cryptographic_binding_methods_supported: ['jwk'],
  credential_signing_alg_values_supported: ['EdDSA'],
  proof_types_supported: { jwt: { proof_signing_alg_values_supported: PROOF_ALGORITHMS } },
  credential_metadata: {
    display: [{ name: 'Demo library card', background_color: '#0f5f63', text_color: '#ffffff' }],
    claims: [
      { path: ['card_number'], display: [{ name: 'Card number' }] },
      { path: ['plan'], display: [{ name: 'Plan' }] },
    ],
  },
};

const credentialRequestSchema = v.object({
  credential_configuration_id: v.literal(CONFIGURATION_ID),
  proofs: v.object({ jwt: v.strictTuple([v.string()]) }),
});

interface Issuance {
  progress: Progress;
}

/** The pre-authorized flow of OpenID4VCI 1.0. The site is its own authorization server. */
export function openIdIssuer(origin: string, issuer: Issuer): OpenIdParty {
  const offers = new Tickets<object>();
  const codes = new Tickets<Issuance>();
  const accessTokens = new Tickets<Issuance>();
  const nonces = new Tickets<true>();

  function begin(): Exchange {
    const issuance: Issuance = { progress: { state: 'waiting' } };
    const id = offers.add({
      credential_issuer: origin,
      credential_configuration_ids: [CONFIGURATION_ID],
      grants: { [GRANT]: { 'pre-authorized_code': codes.add(issuance) } },
    });
    const reference = { credential_offer_uri: `${origin}/offer?id=${id}` };
    return {
      link: walletLink('openid-credential-offer', reference),
      progress: () => issuance.progress,
    };
  }

  function showOffer(request: IncomingMessage): object {
    const offer = offers.peek(new URL(request.url ?? '', origin).searchParams.get('id'));
    if (!offer) throw new HttpError(404, 'not_found');
    return offer;
  }

  async function redeemCode(request: IncomingMessage): Promise<object> {
    const form = await readForm(request);
    if (form.get('grant_type') !== GRANT) throw new HttpError(400, 'unsupported_grant_type');
    const issuance = codes.take(form.get('pre-authorized_code'));
    if (!issuance) throw new HttpError(400, 'invalid_grant');
    return { access_token: accessTokens.add(issuance), token_type: 'Bearer' };
  }

  async function issueCard(request: IncomingMessage, response: ServerResponse): Promise<object> {
    const [, accessToken] = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (!accessTokens.peek(accessToken)) throw unauthorized(response);
    const body = v.safeParse(credentialRequestSchema, await readJson(request).catch(() => null));
    if (!body.success) throw new HttpError(400, 'invalid_credential_request');
    const holderKey = await provenKey(body.output.proofs.jwt[0]);

    // Taken only now, so that a wallet can try again after a refused proof.
    const issuance = accessTokens.take(accessToken);
    if (!issuance) throw unauthorized(response);
    const credential = await issuer.issueSdJwtCard(holderKey);
    issuance.progress = { state: 'done' };
    return { credentials: [{ credential }] };
  }

  /** Appendix F.4: signed by the key that it carries, for this issuer, over a nonce of ours. */
  async function provenKey(proof: string): Promise<Jwk> {
    const { payload, key } = await jwtVerify(proof, EmbeddedJWK, {
      typ: 'openid4vci-proof+jwt',
      algorithms: PROOF_ALGORITHMS,
      audience: origin,
      requiredClaims: ['iat', 'nonce'],
    }).catch(() => {
      throw new HttpError(400, 'invalid_proof');
    });
    if (!nonces.take(String(payload.nonce))) throw new HttpError(400, 'invalid_nonce');
    return (await exportJWK(key)) as Jwk;
  }

  return {
    begin,
    endpoints: {
      'GET /.well-known/openid-credential-issuer': () => ({
        credential_issuer: origin,
        credential_endpoint: `${origin}/credential`,
        nonce_endpoint: `${origin}/nonce`,
        display: [{ name: 'Harbour Library' }],
        credential_configurations_supported: { [CONFIGURATION_ID]: CONFIGURATION },
      }),
      'GET /.well-known/oauth-authorization-server': () => ({
        issuer: origin,
        token_endpoint: `${origin}/token`,
        grant_types_supported: [GRANT],
        'pre-authorized_grant_anonymous_access_supported': true,
      }),
      'GET /offer': showOffer,
      'POST /token': redeemCode,
      'POST /nonce': () => ({ c_nonce: nonces.add(true) }),
      'POST /credential': issueCard,
    },
  };
}

function unauthorized(response: ServerResponse): HttpError {
  response.setHeader('www-authenticate', 'Bearer error="invalid_token"');
  return new HttpError(401, 'invalid_token');
}
