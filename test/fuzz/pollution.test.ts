import { expect, test } from 'vitest';
import { verifySigned } from '../../src/credentials/verify.ts';
import { removePollution } from './harness.ts';
import { contextWith, credentialIn } from './samples.ts';

test.each(['id', 'issuer'])('"__proto__" as the %s reaches no prototype', async (name) => {
  const { encoded } = await credentialIn('eddsa-rdfc-2022');
  const { verdict } = await verifySigned({ ...encoded, [name]: '__proto__' }, contextWith());
  expect(removePollution()).toEqual([]);
  expect(verdict).not.toBe('valid');
});
