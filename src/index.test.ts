import { expect, test } from 'vitest';
import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { loopbackFetch } from '../test/support/loopback.ts';
import * as library from './index.ts';

test('the exports are a promise: one may be added, and none removed', () => {
  expect(Object.keys(library).sort()).toEqual([
    'PUBLIC_NETWORKS',
    'TesseraError',
    'createResolver',
    'verify',
  ]);
});

test('a resolver cannot be changed, not even through the list that it was given', async () => {
  const networks = [];
  const resolver = library.createResolver({ networks, fetch: loopbackFetch });
  networks.push(...library.PUBLIC_NETWORKS);

  expect(Object.isFrozen(resolver)).toBe(true);
  const { didResolutionMetadata } = await resolver.resolve(`did:iota:0x${'1'.repeat(64)}`);
  expect(didResolutionMetadata.error).toBe('networkNotConfigured');
});

test('verify misses a resolver only once it has a DID to look up, as in release 0.1.0', async () => {
  const issuer = newIssuer();
  const credential = await issueJwt(issuer);
  const report = await library.verify(credential, { issuerKey: issuer.publicJwk });
  expect(report.verdict).toBe('valid');
  await expect(library.verify(credential, {})).rejects.toThrow('needs the option "resolver"');
});
