import { expect, test } from 'vitest';
import { verifySigned } from '../../src/credentials/verification/verify.ts';
import { jsonToBase64url } from '../../src/crypto/encoding.ts';
import { parseQuery } from '../support/formats.ts';
import { removePollution } from './harness.ts';
import { contextWith, credentialIn, QUERY } from './samples.ts';

test.each(['id', 'issuer'])('"__proto__" as the %s reaches no prototype', async (name) => {
  const { encoded } = await credentialIn('eddsa-rdfc-2022');
  const { verdict } = await verifySigned({ ...encoded, [name]: '__proto__' }, contextWith());
  expect(removePollution()).toEqual([]);
  expect(verdict).not.toBe('valid');
});

test.each(['constructor', '__proto__', 'toString'])('a query for "%s" is refused', (name) => {
  const claims = [{ path: [name, null] }];
  const query = { credentials: [{ ...QUERY.credentials[0], claims, claim_sets: undefined }] };
  expect(() => parseQuery(query)).toThrow(`a claim named "${name}"`);
});

test.each(['_sd_alg', 'sub'])('a "%s" that hides toString gets a report', async (name) => {
  const payload = { iss: 'did:example:1', vct: 'Card', [name]: { toString: 1 } };
  const token = `${[{ alg: 'EdDSA', typ: 'dc+sd-jwt' }, payload].map(jsonToBase64url).join('.')}.AA~`;
  expect((await verifySigned(token, contextWith())).verdict).not.toBe('valid');
});
