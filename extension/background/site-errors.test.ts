import { expect, test } from 'vitest';
import { toSiteFailure } from './site-errors.ts';

const details = { path: 'nonce', limit: 3, did: 'did:example:mine', host: 'my-node.example' };

test('a site hears the details of its own request, and none of the wallet', () => {
  expect(toSiteFailure({ code: 'too-large', message: 'The nonce is long.', details })).toEqual({
    code: 'invalid-request',
    message: 'The nonce is long.',
    details: { path: 'nonce', limit: 3 },
  });
});

test('a site hears nothing of a failure inside the wallet', () => {
  expect(toSiteFailure({ code: 'locked', message: 'The wallet is locked.', details })).toEqual({
    code: 'internal',
    message: 'Tessera could not complete the request.',
  });
});
