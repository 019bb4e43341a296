import { guardedFetch } from '../../src/base/guarded-fetch.ts';
import { DAY, MINUTE } from '../../src/base/time.ts';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import { signerOf } from '../../src/crypto/private-key.ts';
import { resolverOver } from '../../src/did/resolver.ts';
import { createMethods } from '../../src/methods/index.ts';
import { didKeyOf } from '../../src/did/single-key.ts';
import { issue, presentCredential } from '../support/formats.ts';
import { fakeWeb } from '../support/web.ts';

export const NOW = Date.UTC(2030, 0, 1);
export const SITE = 'https://site.example';
export const CHALLENGE = { audience: SITE, nonce: 'n' };
export const CERTIFICATE_DATES = { notBefore: NOW - DAY, notAfter: NOW + DAY };

/** From a fixed secret, so that a seed gives the same inputs again. */
export function party(fill: number, curve = 'Ed25519') {
  const key = { curve, secret: new Uint8Array(32).fill(fill) };
  const signer = signerOf(key);
  const did = didKeyOf(signer.publicJwk);
  return { ...signer, key, did, kid: `${did}#${did.slice('did:key:'.length)}` };
}

export const [issuer, holder] = [party(1), party(2)];

/** Its whole web is the given table, so no request leaves the test. */
export function contextWith(pages = {}, more = {}) {
  const { fetch } = fakeWeb(pages);
  const clock = () => NOW;
  const resolver = resolverOver(() => createMethods([], { fetch, clock }));
  return { resolver, formats: FORMATS, fetchOutside: guardedFetch(fetch), at: NOW, clock, ...more };
}

export const ISSUE_FORMATS = [
  'jwt_vc_json',
  'vc+jwt',
  'dc+sd-jwt',
  'eddsa-jcs-2022',
  'eddsa-rdfc-2022',
  'Ed25519Signature2020',
  'JcsEd25519Signature2020',
];

export const credentialIn = (format, more = {}) =>
  issue(format, {
    issuer,
    id: 'urn:uuid:00000000-0000-4000-8000-000000000000',
    type: 'MembershipCredential',
    subject: holder.did,
    confirmation: { jwk: holder.publicJwk },
    claims: { level: 'gold', address: { town: 'Bath' }, tags: ['a', 'b'] },
    selective: [['level'], ['address', 'town'], ['tags', 0]],
    now: NOW,
    validUntil: NOW + DAY,
    ...more,
  });

export const presentationOf = (credential, signer = holder) =>
  presentCredential(credential, {
    ...CHALLENGE,
    holder: signer,
    now: NOW,
    lifetime: MINUTE,
    disclose: [['level']],
  });

export const QUERY = {
  credentials: [
    {
      id: 'card',
      format: 'dc+sd-jwt',
      meta: { vct_values: ['MembershipCredential'] },
      claims: [
        { id: 'a', path: ['level'], values: ['gold'] },
        { id: 'b', path: ['tags', null] },
      ],
      claim_sets: [['a', 'b'], ['a']],
    },
  ],
  credential_sets: [{ options: [['card']], required: true }],
};

export const REQUEST = {
  response_type: 'vp_token',
  response_mode: 'direct_post',
  response_uri: `${SITE}/answer`,
  nonce: 'n',
  dcql_query: QUERY,
};

export function linkWith(scheme: string, parameters: object) {
  const texts = Object.entries(parameters).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return `${scheme}://?${new URLSearchParams(texts)}`;
}

export function documentOf(did: string, publicKeyMultibase = `z${'4'.repeat(44)}`) {
  const type = 'Ed25519VerificationKey2018';
  const method = (name) => ({ id: `${did}#${name}`, controller: did, type, publicKeyMultibase });
  return {
    id: did,
    controller: did,
    alsoKnownAs: [`${SITE}/`],
    verificationMethod: [method('a')],
    authentication: [`${did}#a`],
    assertionMethod: [`${did}#a`],
    capabilityInvocation: [method('b')],
    service: [{ id: `${did}#s`, type: 'LinkedDomains', serviceEndpoint: `${SITE}/` }],
  };
}
