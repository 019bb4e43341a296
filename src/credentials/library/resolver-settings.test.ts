import { deflateSync } from 'node:zlib';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { fakeWeb } from '../../../test/support/web.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { createResolver, verify } from '../../index.ts';

const issuer = newIssuer();
const [PUBLIC, PRIVATE] = ['https://issuer.example/list', 'https://lists.internal/list'];
const allowedHosts = ['lists.internal'];

const status_list = { bits: 1, lst: deflateSync(Buffer.of(0)).toString('base64url') };
const list = (sub) => signJwt(issuer, { typ: 'statuslist+jwt' }, { sub, status_list });
const pages = { [PUBLIC]: await list(PUBLIC), [PRIVATE]: await list(PRIVATE) };

async function verdictOf(uri, options) {
  const token = await issueJwt(issuer, { status: { status_list: { idx: 0, uri } } });
  return (await verify(token, options)).verdict;
}

let global, own, resolver;
beforeEach(() => {
  [global, own] = [fakeWeb(pages), fakeWeb(pages)];
  vi.stubGlobal('fetch', global.fetch);
  resolver = createResolver({ networks: [], fetch: own.fetch, allowedHosts });
});
afterEach(() => vi.unstubAllGlobals());

const foreign = { resolve: async (did) => structuredClone(await resolver.resolve(did)) };

test.each([
  ['itself', () => resolver],
  ['its function', () => ({ resolve: resolver.resolve })],
  ['a copy', () => ({ ...resolver })],
  ['a wrapper', () => ({ resolve: async (did) => ({ ...(await resolver.resolve(did)) }) })],
])("a resolver's fetch and hosts apply when it is given as %s", async (_, given) => {
  expect(await verdictOf(PRIVATE, { resolver: given() })).toBe('valid');
  expect([own.asked.length, global.asked.length]).toEqual([1, 0]);
});

test('they apply through a wrapper also when the credential needs no DID resolved', async () => {
  const wrapper = { resolve: (did) => resolver.resolve(did) };
  const options = { resolver: wrapper, issuerKey: issuer.publicJwk };
  expect(await verdictOf(PRIVATE, options)).toBe('valid');
  expect([own.asked.length, global.asked.length]).toEqual([1, 0]);
});

test('a resolver that throws serves a credential that needs no DID resolved', async () => {
  const resolve = vi.fn(() => {
    throw new Error('No DIDs here.');
  });
  const options = { resolver: { resolve }, issuerKey: issuer.publicJwk };
  expect(await verdictOf(PUBLIC, { ...options, fetch: own.fetch, allowedHosts })).toBe('valid');
  expect(resolve).not.toHaveBeenCalled();
  expect(await verdictOf(PUBLIC, options)).toBe('valid');
});

test('another resolver gets the global fetch, behind the guard', async () => {
  expect(await verdictOf(PUBLIC, { resolver: foreign })).toBe('valid');
  expect(await verdictOf(PRIVATE, { resolver: foreign })).toBe('unknown');
  expect(global.asked.map(({ url }) => url)).toEqual([PUBLIC]);
});

test('the options serve any resolver, and pass the guard too', async () => {
  const { fetch, asked } = fakeWeb(pages);
  expect(await verdictOf(PRIVATE, { resolver: foreign, fetch })).toBe('unknown');
  expect(await verdictOf(PRIVATE, { resolver: foreign, fetch, allowedHosts })).toBe('valid');
  expect([asked.length, own.asked.length, global.asked.length]).toEqual([1, 0, 0]);
});

test("each option replaces the resolver's, whatever that has cached", async () => {
  expect(await verdictOf(PRIVATE, { resolver })).toBe('valid');
  expect(await verdictOf(PRIVATE, { resolver, allowedHosts: [] })).toBe('unknown');
  expect(await verdictOf(PRIVATE, { resolver, fetch: fakeWeb().fetch })).toBe('unknown');
  expect(await verdictOf(PUBLIC, { resolver, allowedHosts: [] })).toBe('valid');
  expect([own.asked.length, global.asked.length]).toEqual([2, 0]);
});

test.each([{ fetch: null }, { allowedHosts: 'lists.internal' }])('%j is refused', async (wrong) => {
  await expect(verdictOf(PUBLIC, { resolver, ...wrong })).rejects.toMatchObject({
    code: 'invalid-input',
  });
});
