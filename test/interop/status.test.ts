import { deflateSync } from 'node:zlib';
import { createCredential, createList, decodeList } from '@digitalbazaar/vc-bitstring-status-list';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import { bitstringValue, decodeBitstring } from '../../src/credentials/status/bitstring-list.ts';
import { checkStatus } from '../../src/credentials/status/index.ts';
import {
  decodeBitmap,
  encodeBitmap,
  REVOCATION_SERVICE_TYPE,
} from '../../src/credentials/status/revocation-bitmap.ts';
import { createResolver } from '../../src/index.ts';
import { iota } from '../oracles/iota-identity.ts';
import { parseCredential } from '../support/formats.ts';
import { issueJwt, newIssuer } from '../support/issuer.ts';

const LIST_LENGTH = 131_072;
const id = 'did:example:issuer#rev';

function randomIndices(count, below) {
  const drawn = fc.sample(fc.noBias(fc.nat(below - 1)), { seed: 2022, numRuns: 2 * count });
  const indices = [...new Set(drawn)].slice(0, count);
  expect(indices).toHaveLength(count);
  return indices;
}

const sorted = (indices) => indices.toSorted((a, b) => a - b);

const officialReading = (serviceEndpoint) =>
  iota.RevocationBitmap.fromEndpoint(
    new iota.Service({ id, type: REVOCATION_SERVICE_TYPE, serviceEndpoint }),
  );

const officialEndpoint = (bitmap) => bitmap.toService(iota.DIDUrl.parse(id)).serviceEndpoint();

async function expectReadBack(indices) {
  const read = officialReading(await encodeBitmap(indices));
  expect(read.len()).toBe(indices.length);
  expect(indices.filter((index) => !read.isRevoked(index))).toEqual([]);
}

describe('RevocationBitmap2022 and the official library', () => {
  test('read each other after each of 1,000 random revocations', async () => {
    const official = new iota.RevocationBitmap();
    const revoked = [];
    await expectReadBack(revoked);
    for (const index of randomIndices(1000, 200_000)) {
      revoked.push(index);
      official.revoke(index);
      await expectReadBack(revoked);
      expect((await decodeBitmap(officialEndpoint(official))).join()).toBe(sorted(revoked).join());
    }
  });

  test.each([
    [1000, 2 ** 31],
    [4096, 2 ** 16],
    [4097, 2 ** 16],
    [20_000, 150_000],
  ])('read each other with %i revocations below %i', async (count, below) => {
    const indices = [...randomIndices(count, below), 2 ** 32 - 1];
    const official = new iota.RevocationBitmap();
    for (const index of indices) official.revoke(index);
    await expectReadBack(indices);
    expect(await decodeBitmap(officialEndpoint(official))).toEqual(sorted(indices));
  });

  test('agree on a run container', async () => {
    const header = [0x3b, 0x30, 0, 0, 1, 0, 0, 2, 0];
    const once = deflateSync(Buffer.of(...header, 1, 0, 10, 0, 2, 0)).toString('base64url');
    const endpoint = `data:application/octet-stream;base64,${btoa(once).replace(/=+$/, '')}`;
    const official = officialReading(endpoint);
    expect([9, 10, 11, 12, 13].filter((index) => official.isRevoked(index))).toEqual([10, 11, 12]);
    expect(await decodeBitmap(endpoint)).toEqual([10, 11, 12]);
  });
});

describe('a W3C list', () => {
  async function setIn(encodedList) {
    const bits = await decodeBitstring(encodedList);
    return [...Array(LIST_LENGTH).keys()].filter((index) => bitstringValue(bits, index, 1) === 1);
  }

  test('from Digital Bazaar gives its 1,000 random revocations', async () => {
    const indices = randomIndices(1000, LIST_LENGTH);
    const list = await createList({ length: LIST_LENGTH });
    for (const index of indices) list.setStatus(index, true);
    const url = 'https://issuer.example/list';
    const vc = await createCredential({ id: url, list, statusPurpose: 'revocation' });
    const { encodedList } = vc.credentialSubject;
    expect(await setIn(encodedList)).toEqual(sorted(indices));

    const issuer = newIssuer();
    const body = Buffer.from(await issueJwt(issuer, { vc }));
    const asked = [indices[0], indices[0] ^ 7];
    const credentialStatus = asked.map((index) => ({
      type: 'BitstringStatusListEntry',
      statusPurpose: 'revocation',
      statusListIndex: String(index),
      statusListCredential: url,
    }));
    const credential = parseCredential(await issueJwt(issuer, { vc: { credentialStatus } }));
    const checks = await checkStatus(credential.status, issuer.did, {
      resolver: createResolver({ networks: [] }),
      formats: FORMATS,
      fetchOutside: async () => ({ ok: true, status: 200, body }),
      at: Date.now(),
    });
    const theirs = await decodeList({ encodedList });
    expect(asked.map((index) => theirs.getStatus(index))).toEqual([true, false]);
    expect(checks.map(({ outcome }) => outcome)).toEqual(['invalid', 'valid']);
  });

  test("from IOTA's StatusList2021 gives its 1,000 random revocations", async () => {
    const indices = randomIndices(1000, LIST_LENGTH);
    const list = new iota.StatusList2021(LIST_LENGTH);
    for (const index of indices) list.set(index, true);
    expect(await setIn(list.intoEncodedStr())).toEqual(sorted(indices));
  });
});
