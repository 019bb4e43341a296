import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { addProof } from '../../../../test/support/formats.ts';
import { newIssuer } from '../../../../test/support/issuer.ts';
import { jsonToBase64url } from '../../../crypto/encoding.ts';
import { signJwt } from '../../../crypto/jwt.ts';
import { createResolver, verify } from '../../../index.ts';
import { CONTEXT_V2 } from '../../core/data-model.ts';

const resolver = createResolver({ networks: [] });
const signer = newIssuer();

const vc = {
  '@context': [CONTEXT_V2],
  type: ['VerifiableCredential'],
  issuer: signer.did,
  credentialSubject: { a: 1 },
};
const vp = { '@context': [CONTEXT_V2], type: ['VerifiablePresentation'], holder: signer.did };
const both = { ...vc, ...vp, type: [...vc.type, ...vp.type] };
const signIn = { sub: signer.did, aud: 'a', nonce: 'n', exp: 4e9 };

async function kindOf(input) {
  const { verdict, kind } = await verify(input, { resolver });
  return verdict === 'valid' ? kind : verdict;
}

const signed = (typ, payload) => signJwt(signer, { typ }, { iss: signer.did, ...payload });

test.each([
  ['JWT', { vc }, 'credential', 'invalid'],
  ['application/VC+JWT', vc, 'credential', 'invalid'],
  ['JWT', { vc: { ...vc, _sd: [] } }, 'credential', 'credential'],
  ['vc+sd-jwt', vc, 'invalid', 'credential'],
  ['JWT', { vct: 'T' }, 'invalid', 'credential'],
  [undefined, { _sd: [] }, 'invalid', 'credential'],
  [undefined, { address: { _sd: [] } }, 'invalid', 'credential'],
  ['JWT', { nationalities: [{ '...': 'digest' }] }, 'invalid', 'credential'],
  ['JWT', { vc, _sd_alg: 'sha-256' }, 'credential', 'credential'],
  ['JWT', { ...signIn, _sd: [] }, 'invalid', 'credential'],
  ['JWT', { vp }, 'presentation', 'invalid'],
  ['vp+sd-jwt', vp, 'invalid', 'presentation'],
  ['JWT', signIn, 'sign-in', 'invalid'],
  [undefined, signIn, 'sign-in', 'invalid'],
])('typ %s with %j is %s, and %s with a "~"', async (typ, payload, alone, withTilde) => {
  const token = await signed(typ, payload);
  expect([await kindOf(token), await kindOf(`${token}~`)]).toEqual([alone, withTilde]);
});

test.each([
  ['kb+jwt', signIn],
  ['kb+sd-jwt', signIn],
  ['statuslist+jwt', signIn],
  ['oauth-authz-req+jwt', signIn],
  ['openid4vci-proof+jwt', signIn],
  ['dpop+jwt', signIn],
  ['at+jwt', { vc }],
  ['JWT', { ...signIn, sd_hash: 'x' }],
  ['JWT', { ...signIn, status_list: {} }],
  ['JWT', { ...signIn, response_type: 'vp_token' }],
  ['JWT', { ...signIn, htm: 'POST' }],
  ['JWT', { aud: 'a', nonce: 'n', iat: 1 }],
  ['vc+jwt', signIn],
  ['vc+jwt', vp],
  ['vp+jwt', vc],
  ['vp+sd-jwt', { vct: 'T' }],
  ['dc+sd-jwt', vc],
  ['dc+sd-jwt', { vct: 'T', vp }],
  ['dc+sd-jwt', { vct: 'T', ...vp }],
  ['JWT', { vc, vp }],
  ['JWT', both],
])('typ %s with %j is nothing, however it ends', async (typ, payload) => {
  const token = await signed(typ, payload);
  expect([await kindOf(token), await kindOf(`${token}~`)]).toEqual(['invalid', 'invalid']);
});

test('a disclosure cannot turn one kind into another', async () => {
  const disclosure = jsonToBase64url(['salt', 'vp', vp]);
  const token = await signed('JWT', {
    _sd: [createHash('sha256').update(disclosure).digest('base64url')],
  });
  const { checks } = await verify(`${token}~${disclosure}~`, { resolver });
  expect(checks[0].reason).toBe('A disclosure changes what kind of token it is.');
});

test('a document with an embedded proof is one kind too', async () => {
  const proved = (document) =>
    addProof(document, 'eddsa-jcs-2022', signer, { proofPurpose: 'authentication' });
  expect([await kindOf(await proved(vp)), await kindOf(await proved(both))]).toEqual([
    'presentation',
    'invalid',
  ]);
});
