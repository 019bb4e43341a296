import { SITE_REQUESTS } from '../../../extension/messages/site-requests.ts';
import { parseJson } from '../../../src/base/json.ts';
import { parseWith } from '../../../src/base/schema.ts';
import {
  createConfiguration,
  linkageOfSite,
} from '../../../src/credentials/verification/domain-linkage.ts';
import { signJwt } from '../../../src/crypto/jwt.ts';
import { resolveOffer } from '../../../src/openid/issuance/index.ts';
import { PRE_AUTHORIZED } from '../../../src/openid/issuance/schemas.ts';
import { resolveRequest } from '../../../src/openid/presentation/index.ts';
import type { Target } from '../harness.ts';
import { jsonTextLike, textLike, tokenLike, valueLike } from '../mutations.ts';
import {
  contextWith,
  holder,
  issuer,
  linkWith,
  NOW,
  party,
  QUERY,
  REQUEST,
  SITE,
} from '../samples.ts';

const OFFER = JSON.stringify({
  credential_issuer: SITE,
  credential_configuration_ids: ['card'],
  grants: {
    [PRE_AUTHORIZED]: { 'pre-authorized_code': 'c', tx_code: { length: 4, description: 'PIN' } },
  },
});
const display = [
  { name: 'Card', locale: 'en', background_color: '#123456', logo: { uri: `${SITE}/a.png` } },
];
const PAGES = {
  [`${SITE}/offer`]: OFFER,
  [`${SITE}/.well-known/openid-credential-issuer`]: JSON.stringify({
    credential_issuer: SITE,
    credential_endpoint: `${SITE}/credential`,
    display,
    credential_configurations_supported: {
      card: {
        format: 'dc+sd-jwt',
        vct: 'Card',
        cryptographic_binding_methods_supported: ['jwk'],
        proof_types_supported: { jwt: { proof_signing_alg_values_supported: ['ES256'] } },
        credential_metadata: { display, claims: [{ path: ['level'], display }] },
      },
    },
  }),
  [`${SITE}/.well-known/oauth-authorization-server`]: JSON.stringify({
    issuer: SITE,
    token_endpoint: `${SITE}/token`,
  }),
};
const offerLink = (parameters) => linkWith('openid-credential-offer', parameters);
const byReference = offerLink({ credential_offer_uri: `${SITE}/offer` });

const client_id = `decentralized_identifier:${issuer.did}`;
const encryptionKey = { ...party(4, 'P-256').publicJwk, alg: 'ECDH-ES', kid: 'k' };

/** `resolveRequest` wraps whatever is thrown, which would hide a crash from the harness. */
const readRequest = (incoming) =>
  resolveRequest(incoming, contextWith()).catch((error) => {
    throw error.message === 'The request could not be read.' ? error.cause : error;
  });
const accepts = (request) => 'query' in request;

const PARAMS = {
  authenticate: { nonce: 'n' },
  storeCredential: { credential: { type: ['a'] } },
  requestPresentation: { query: QUERY, nonce: 'n', purpose: 'p' },
  issueCredential: {
    format: 'vc+jwt',
    type: 'Card',
    subject: holder.did,
    claims: { a: 1 },
    validUntil: '2031-01-01T00:00:00Z',
  },
  requestUpdate: {
    updates: [
      { kind: 'createService', fragment: 'a', type: 'LinkedDomains', serviceEndpoint: SITE },
      { kind: 'setAlsoKnownAs', alsoKnownAs: [SITE] },
    ],
  },
  openLink: { link: byReference },
  getDigitalCredential: { requests: [{ protocol: 'openid4vp', data: {} }] },
};

/** What a web page or its server sends. */
export const SITE_TARGETS: Target[] = [
  {
    name: 'offer link',
    valid: [byReference, offerLink({ credential_offer: OFFER })],
    mutate: textLike,
    read: (link) => resolveOffer(link, contextWith(PAGES)),
  },
  ...Object.entries(PAGES).map(([url, page]) => ({
    name: `reply from ${new URL(url).pathname}`,
    valid: [page],
    mutate: jsonTextLike,
    read: (text) => resolveOffer(byReference, contextWith({ ...PAGES, [url]: text })),
  })),
  {
    name: 'request link',
    valid: [
      linkWith('openid4vp', { ...REQUEST, client_id: `redirect_uri:${REQUEST.response_uri}` }),
    ],
    mutate: textLike,
    read: (link) => readRequest({ link }),
    accepts,
  },
  {
    name: 'request object',
    valid: [
      await signJwt(
        issuer,
        { typ: 'oauth-authz-req+jwt', kid: issuer.kid },
        { ...REQUEST, client_id, exp: NOW / 1000 + 60 },
      ),
    ],
    mutate: tokenLike,
    read: (request) => readRequest({ link: linkWith('openid4vp', { client_id, request }) }),
    accepts,
  },
  {
    name: 'Digital Credentials request',
    valid: [
      {
        ...REQUEST,
        response_uri: undefined,
        response_mode: 'dc_api.jwt',
        client_metadata: { jwks: { keys: [encryptionKey] } },
      },
    ],
    mutate: valueLike,
    read: (data) => readRequest({ protocol: 'openid4vp', data, origin: SITE }),
    accepts,
  },
  {
    name: 'DID configuration',
    valid: [JSON.stringify(await createConfiguration(issuer, SITE, NOW))],
    mutate: jsonTextLike,
    read: (text) =>
      linkageOfSite(SITE, contextWith({ [`${SITE}/.well-known/did-configuration.json`]: text })),
    accepts: ({ state }) => state === 'linked',
  },
  ...Object.entries(SITE_REQUESTS).map(([method, { params }]) => ({
    name: `argument of ${method}()`,
    valid: [JSON.stringify(PARAMS[method] ?? {})],
    mutate: jsonTextLike,
    read: (text) =>
      parseWith(params, parseJson(text, 'invalid-input', 'It'), 'invalid-input', 'It'),
  })),
];
