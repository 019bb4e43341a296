import { expect, test } from 'vitest';
import { fakeWeb } from '../../../test/support/web.ts';
import { createResolver } from '../../index.ts';
import { didWebAt } from './did-web.ts';

const resolve = (did, pages, options) =>
  createResolver({ networks: [], fetch: fakeWeb(pages).fetch, ...options }).resolve(did);

test.each([
  ['did:web:site.example', 'https://site.example/.well-known/did.json'],
  ['did:web:site.example%3A8443', 'https://site.example:8443/.well-known/did.json'],
  ['did:web:site.example%3a8443:people:a%20b', 'https://site.example:8443/people/a%20b/did.json'],
])('%s is read from %s', async (id, url) => {
  expect((await resolve(id, { [url]: `\ufeff${JSON.stringify({ id })}` })).didDocument).toEqual({
    id,
  });
});

test.each([
  ['did:web:absent.example', 'notFound'],
  ['did:web:liar.example', 'invalidDocument'],
  ['did:web:broken.example', 'unreachable'],
  ['did:web:localhost%3A8080', 'unreachable'],
  ['did:web:site.example:%2E%2E:x', 'invalidDid'],
  ['did:web:site.example:a%2Fb', 'invalidDid'],
  ['did:web:user%40site.example', 'invalidDid'],
])('%s gives %s', async (did, error) => {
  const pages = {
    'https://liar.example/.well-known/did.json': { id: 'did:web:other.example' },
    'https://broken.example/.well-known/did.json': () => new Response('', { status: 500 }),
  };
  expect((await resolve(did, pages)).didResolutionMetadata.error).toBe(error);
});

test.each([
  [' Example.ORG ', 'did:web:example.org'],
  ['https://example.org:443/', 'did:web:example.org'],
  ['example.org:8443/people/me/', 'did:web:example.org%3A8443:people:me'],
  ['https://example.org/.well-known/did.json', 'did:web:example.org'],
  ['example.org/~me/did.json', 'did:web:example.org:%7Eme'],
  ['bücher.example', 'did:web:xn--bcher-kva.example'],
  ['did:web:example.org:me', 'did:web:example.org:me'],
])('"%s" is typed for %s', (typed, did) => {
  expect(didWebAt(typed)).toBe(did);
});

test.each(['', 'example.org/?page=1', 'me@example.org', 'two words'])(
  '"%s" is no domain',
  (typed) => {
    expect(() => didWebAt(typed)).toThrow('Give a domain');
  },
);
