import { deflateSync, gzipSync } from 'node:zlib';
import { decodeBitstring } from '../../../src/credentials/status/bitstring-list.ts';
import { checkStatus } from '../../../src/credentials/status/index.ts';
import {
  bitmapStatusEntry,
  decodeBitmap,
  encodeBitmap,
} from '../../../src/credentials/status/revocation-bitmap.ts';
import {
  decodeRoaring,
  encodeRoaring,
  roaringHas,
} from '../../../src/credentials/status/roaring.ts';
import { decodeTokenList } from '../../../src/credentials/status/token-list.ts';
import { signJwt } from '../../../src/crypto/jwt.ts';
import type { Target } from '../harness.ts';
import { bytesLike, textLike, tokenLike, valueLike } from '../mutations.ts';
import { contextWith, documentOf, issuer, SITE } from '../samples.ts';

const toText = (bytes) => Buffer.from(bytes).toString('base64url');
const bits = new Uint8Array(16_384);
const [TOKENS, BITS] = [`${SITE}/tokens`, `${SITE}/bits`];
const endpoint = await encodeBitmap([1, 70_000]);

const tokenList = await signJwt(
  issuer,
  { typ: 'statuslist+jwt' },
  {
    iss: issuer.did,
    sub: TOKENS,
    ttl: 60,
    status_list: { bits: 2, lst: toText(deflateSync(bits)) },
  },
);
const bitstringList = await signJwt(
  issuer,
  { typ: 'vc+jwt' },
  {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    id: BITS,
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    issuer: issuer.did,
    credentialSubject: { statusPurpose: 'revocation', encodedList: `u${toText(gzipSync(bits))}` },
  },
);
const tokenEntry = { status_list: { idx: 5, uri: TOKENS } };
const bitstringEntry = {
  type: 'BitstringStatusListEntry',
  statusPurpose: 'revocation',
  statusListIndex: '5',
  statusSize: 1,
  statusListCredential: BITS,
};

const WEB = 'did:web:site.example';
const service = [{ id: '#r', type: 'RevocationBitmap2022', serviceEndpoint: endpoint }];
const PAGES = {
  [TOKENS]: tokenList,
  [BITS]: bitstringList,
  [`${SITE}/.well-known/did.json`]: { ...documentOf(WEB), service },
};

// A credential's parser hands on only entries that are objects.
const check = (entry, pages = {}, did = issuer.did) =>
  checkStatus([{ ...entry }], did, contextWith({ ...PAGES, ...pages }));
const accepts = ([{ outcome }]) => outcome === 'valid';

/** Signs the changed list again, since its bits are read only after its signature holds. */
async function signedAgain(token) {
  const signed = token.split('.', 2).join('.');
  return `${signed}.${toText(await issuer.sign(Buffer.from(signed)))}`;
}

const withRuns = Buffer.from('3b300000' + '01' + '00000900' + '0100' + '05000900', 'hex');
const withBitset = encodeRoaring(Array.from({ length: 4200 }, (_, index) => index * 2));

export const STATUS_TARGETS: Target[] = [
  {
    name: 'roaring bitmap',
    valid: [encodeRoaring([1, 2, 70_000, 2 ** 32 - 1]), withRuns, withBitset],
    mutate: bytesLike,
    read: (bytes) => [roaringHas(bytes, 5), decodeRoaring(bytes)],
  },
  {
    name: 'bitmap endpoint',
    valid: [endpoint, await encodeBitmap([1], 'legacy')],
    mutate: textLike,
    read: decodeBitmap,
  },
  {
    name: 'gzip bitstring',
    valid: [gzipSync(bits)],
    mutate: bytesLike,
    read: (it) => decodeBitstring(toText(it)),
  },
  {
    name: 'zlib token list',
    valid: [deflateSync(bits)],
    mutate: bytesLike,
    read: (it) => decodeTokenList(toText(it)),
  },
  {
    name: 'status list entry',
    valid: [tokenEntry, bitstringEntry],
    mutate: valueLike,
    read: check,
    accepts,
  },
  {
    name: 'bitmap entry',
    valid: [bitmapStatusEntry(WEB, 'r', 5)],
    mutate: valueLike,
    read: (entry) => check(entry, {}, WEB),
    accepts,
  },
  ...[
    ['token status list', tokenEntry, TOKENS],
    ['bitstring status list', bitstringEntry, BITS],
  ].map(([name, entry, url]) => ({
    name,
    valid: [PAGES[url]],
    mutate: tokenLike,
    read: async (token) => check(entry, { [url]: await signedAgain(token) }),
    accepts,
  })),
];
