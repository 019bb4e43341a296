import { afterAll, describe, expect, test } from 'vitest';
import { startCredo } from '../../../test/oracles/credo/index.ts';
import { issue, presentCredential } from '../../../test/support/formats.ts';
import { newIssuer } from '../../../test/support/issuer.ts';
import { guardedFetch } from '../../base/guarded-fetch.ts';
import { FORMATS } from '../../credentials/formats/index.ts';
import { createResolver } from '../../index.ts';
import { answerRequest, resolveRequest } from './index.ts';

const credo = await startCredo();
afterAll(() => credo.close());

const context = {
  resolver: createResolver({ networks: [] }),
  formats: FORMATS,
  fetchOutside: guardedFetch(fetch, { allowLoopback: true }),
  trustAnchors: [credo.trustAnchor],
  at: Date.now(),
  clock: Date.now,
};
const origin = 'https://site.example';
const [issuer, holder] = [newIssuer(), newIssuer()];

async function tokenFor({ query, audience, nonce }) {
  const [{ id, meta, claims }] = query.credentials;
  const now = Date.now();
  const credential = await issue('dc+sd-jwt', {
    issuer,
    type: meta.vct_values[0],
    subject: holder.did,
    confirmation: { jwk: holder.publicJwk },
    claims: { given_name: 'Ada', family_name: 'Lovelace' },
    selective: [['given_name'], ['family_name']],
    now,
  });
  const disclose = claims.map(({ path }) => path);
  return {
    [id]: [await presentCredential(credential, { audience, nonce, holder, now, disclose })],
  };
}

describe.each([
  ['redirect_uri', /^(none|origin)$/],
  ['decentralized_identifier', /^did$/],
  ['x509_san_dns', /^certificate$/],
  ['x509_hash', /^certificate$/],
])('Credo, named by %s', (clientId, proof) => {
  test.each(['direct_post', 'direct_post.jwt', 'dc_api', 'dc_api.jwt'])(
    'verifies an answer over %s',
    async (responseMode) => {
      const { link, digital, claims } = await credo.request({ clientId, responseMode, origin });
      const resolved = await resolveRequest(link ? { link } : { ...digital, origin }, context);
      const request = JSON.parse(JSON.stringify(resolved));
      expect(request.verifier.proof).toMatch(proof);

      const { data } = await answerRequest(request, { vpToken: await tokenFor(request) }, context);
      const received = await claims(data);
      expect(received.given_name).toBe('Ada');
      expect(received).not.toHaveProperty('family_name');
    },
  );
});

test('Credo refuses an error response, and only the first line of its reason is shown', async () => {
  const request = await resolveRequest(await credo.request(), context);
  await expect(answerRequest(request, { error: 'access_denied' }, context)).rejects.toMatchObject({
    code: 'rejected',
    message: expect.stringMatching(/: "Failed to parse openid4vp authorization response"\.$/),
  });
});
