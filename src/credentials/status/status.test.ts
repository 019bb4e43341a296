import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { TesseraError } from '../../base/errors.ts';
import { DAY, MINUTE, toSeconds } from '../../base/time.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { createResolver } from '../../index.ts';
import { FORMATS } from '../formats/index.ts';
import { checkStatus } from './index.ts';
import { memoryListCache } from './list-cache.ts';
import { bitmapStatusEntry, decodeBitmap, encodeBitmap } from './revocation-bitmap.ts';
import { decodeRoaring, encodeRoaring, roaringHas } from './roaring.ts';

const [issuer, stranger] = [newIssuer(), newIssuer()];
const forger = { ...issuer, sign: stranger.sign };
const resolver = createResolver({ networks: [] });
const url = 'https://issuer.example/list';
const START = 1_800_000_000_000;

const serving =
  (body, status = 200) =>
  async () => ({
    ok: status === 200,
    status,
    body: Buffer.from(await body),
  });

async function standing(entries, body, context = {}) {
  const fetchOutside = serving(body);
  const checks = await checkStatus([entries].flat(), issuer.did, {
    resolver,
    formats: FORMATS,
    fetchOutside,
    at: START,
    ...context,
  });
  return checks.map((it) => it.status ?? `${it.outcome} ${it.reason ?? ''}`.trim()).join();
}

const entry = (index, more = {}) => ({
  type: 'BitstringStatusListEntry',
  statusPurpose: 'revocation',
  statusListIndex: String(index),
  statusListCredential: url,
  ...more,
});

function bitstring(bytes, { signer = issuer, subject = {}, vc = {}, ...claims } = {}) {
  const encodedList = `u${gzipSync(Buffer.from(bytes)).toString('base64url')}`;
  const type = ['VerifiableCredential', 'BitstringStatusListCredential'];
  const credentialSubject = { statusPurpose: 'revocation', encodedList, ...subject };
  return issueJwt(signer, { vc: { type, credentialSubject, ...vc }, ...claims });
}

const reference = (idx) => ({ status_list: { idx, uri: url } });

function tokenList(bytes, { signer = issuer, bits = 1, typ = 'statuslist+jwt', ...claims } = {}) {
  const lst = deflateSync(Buffer.from(bytes)).toString('base64url');
  return signJwt(signer, { typ }, { sub: url, status_list: { bits, lst }, ...claims });
}

describe('a list with a status of its own', () => {
  const elsewhere = (name, idx) => ({ status_list: { idx, uri: `${url}/${name}` } });
  const web = (pages) => ({ fetchOutside: (address) => serving(pages[address])() });

  test.each([
    [0, /^valid$/],
    [1, /^unknown.*a status of its own. The issuer has revoked the credential/],
  ])('at index %i of another list is %s', async (idx, expected) => {
    const status = elsewhere('lists', idx);
    const lists = { [`${url}/lists`]: tokenList([0b10], { sub: `${url}/lists` }) };
    for (const [asked, list] of [
      [reference(0), tokenList([0], { status })],
      [entry(0), bitstring([0], { vc: { credentialStatus: status } })],
    ]) {
      expect(await standing(asked, '', web({ ...lists, [url]: list }))).toMatch(expected);
    }
  });

  test('may keep it in itself, but not in an endless chain', async () => {
    const inItself = (bytes) =>
      standing(entry(1), bitstring(bytes, { vc: { credentialStatus: entry(0) } }));
    expect(await inItself([0])).toBe('valid');
    expect(await inItself([0x80])).toMatch(/^unknown.*has revoked the credential/);

    const fetchOutside = (sub) =>
      serving(tokenList([0], { sub, status: { status_list: { idx: 0, uri: `${sub}/next` } } }))();
    expect(await standing(reference(0), '', { fetchOutside })).toMatch(
      /^unknown.*too long a chain/,
    );
  });
});

describe('a W3C list', () => {
  test('starts at the highest bit', async () => {
    expect(await standing([entry(0), entry(7)], bitstring([0x80]))).toBe('revoked,valid');
  });

  test('gives each purpose its meaning, in entries that span bytes', async () => {
    const statusPurpose = ['suspension', 'refresh', 'message'];
    const list = bitstring([0b01, 0b1000_0000], { subject: { statusPurpose } });
    const statusMessage = [{ status: '0x3', message: 'pending' }];
    const entries = statusPurpose.map((purpose) =>
      entry(2, { statusPurpose: purpose, statusSize: 3, statusMessage }),
    );
    expect(await standing(entries, list)).toMatch(/^suspended,valid,unknown.*"pending"/);
  });

  test('may be a StatusList2021 in standard base64', async () => {
    const list = bitstring([], {
      vc: { type: ['VerifiableCredential', 'StatusList2021Credential'] },
      subject: { encodedList: gzipSync(Buffer.of(0x40)).toString('base64') },
    });
    expect(await standing(entry(1, { type: 'StatusList2021Entry' }), list)).toBe('revoked');
  });
});

describe('the cache', () => {
  test.each([
    [5 * MINUTE, reference(0), tokenList([0]), tokenList([1])],
    [MINUTE, reference(0), tokenList([0], { ttl: 60 }), tokenList([1])],
    [DAY, reference(0), tokenList([0], { ttl: 1e9 }), tokenList([1])],
    [MINUTE, reference(0), tokenList([0], { exp: toSeconds(START + MINUTE) }), tokenList([1])],
    [500, entry(0), bitstring([0], { subject: { ttl: 500 } }), bitstring([0x80])],
  ])('keeps a list for %i ms (%#)', async (lifetime, status, before, after) => {
    let now = START;
    const context = { listCache: memoryListCache(() => now) };
    await standing(status, before, context);
    now += lifetime - 1;
    expect(await standing(status, after, context)).toBe('valid');
    now += 1;
    expect(await standing(status, after, context)).toBe('revoked');
  });

  test('that cannot be read says nothing against a credential', async () => {
    const listCache = {
      get: () => Promise.reject(new TesseraError('storage', 'The disk failed.')),
    };
    expect(await standing(reference(0), tokenList([0]), { listCache })).toMatch(/^unknown .*disk/);
  });

  test('neither keeps nor believes a forged list', async () => {
    const listCache = memoryListCache(() => START);
    const forged = await tokenList([0], { signer: forger });
    await standing(reference(0), forged, { listCache });
    expect(await listCache.get(url)).toBeUndefined();
    await listCache.set(url, forged);
    expect(await standing(reference(0), tokenList([1]), { listCache })).toBe('revoked');
  });

  test.each([
    [101, 'x'],
    [4, 'x'.repeat(2 ** 21)],
  ])('drops the oldest of %i lists', async (count, body) => {
    const cache = memoryListCache(() => START);
    for (let index = 0; index < count; index++) await cache.set(String(index), body);
    expect([await cache.get('0'), (await cache.get('1'))?.fetchedAt]).toEqual([undefined, START]);
  });
});

describe('a revocation bitmap', () => {
  const at = (index) => bitmapStatusEntry(issuer.did, 'rev', index);

  test.each([
    [/^revoked$/, at(5)],
    [/^valid$/, at(6)],
    [/^unknown.*own DID document/, bitmapStatusEntry(stranger.did, 'rev', 6)],
    [/^unknown.*no such/, bitmapStatusEntry(issuer.did, 'other', 6)],
    [/^unknown.*two different/, { ...at(5), revocationBitmapIndex: '6' }],
    [/^unknown.*32-bit/, { ...at(5), revocationBitmapIndex: String(2 ** 32) }],
  ])('gives %s', async (expected, status) => {
    const serviceEndpoint = await encodeBitmap([5]);
    const service = [{ id: '#rev', type: 'RevocationBitmap2022', serviceEndpoint }];
    const didDocument = { id: issuer.did, service };
    const resolve = async () => ({ didDocument, didDocumentMetadata: {} });
    expect(await standing(status, '', { resolver: { resolve } })).toMatch(expected);
  });

  test('depends on the set alone, and takes only 32-bit indices', async () => {
    expect(await encodeBitmap([70_000, 2, 2, 1])).toBe(await encodeBitmap([1, 2, 70_000]));
    for (const index of [-1, 0.5, 2 ** 32]) {
      await expect(encodeBitmap([index])).rejects.toMatchObject({ code: 'invalid-input' });
    }
    await expect(decodeBitmap({})).rejects.toThrow('does not hold a bitmap');
  });

  test('is refused when it is cut short anywhere', () => {
    const bytes = encodeRoaring([1, 2, 70_000]);
    for (let length = 0; length < bytes.length; length++) {
      expect(() => roaringHas(bytes.subarray(0, length), 1)).toThrow('damaged');
    }
  });

  test('with vast runs can be asked but not listed', () => {
    const highs = [...Array(16).keys()];
    const descriptions = highs.flatMap((high) => [high, 0xffff]);
    const runs = highs.flatMap(() => [1, 0, 0xffff]);
    const words = Uint16Array.of(12347, 15, 0xffff, ...descriptions, ...Array(32).fill(0), ...runs);
    const bytes = new Uint8Array(words.buffer);
    expect([roaringHas(bytes, 2 ** 20 - 1), roaringHas(bytes, 2 ** 20)]).toEqual([true, false]);
    expect(() => decodeRoaring(bytes)).toThrow('more than a million');
  });
});
