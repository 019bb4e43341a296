import { expect, test } from 'vitest';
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
