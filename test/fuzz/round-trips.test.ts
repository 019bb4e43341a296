import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAmount, parseAmount } from '../../src/base/display/amounts.ts';
import { decodeTextFile } from '../../src/base/display/text-file.ts';
import { parseTimestamp, toTimestamp } from '../../src/base/time.ts';
import { decodeBitmap, encodeBitmap } from '../../src/credentials/status/revocation-bitmap.ts';
import { certificateBytesIn, toPem } from '../../src/credentials/x509/pem.ts';
import { base58, hex } from '../../src/crypto/encoding.ts';
import { parseJwt, signJwt } from '../../src/crypto/jwt.ts';
import { jwkFromMultikey, jwkToMultikey } from '../../src/crypto/multikey.ts';
import { publicJwkOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { didJwkOf } from '../../src/did/single-key.ts';
import { parsePrivateKey } from '../../src/keys/key-text.ts';
import { pack, unpack } from '../../src/methods/iota/chrysalis/format/envelope.ts';
import { packDocument, unpackDocument } from '../../src/methods/iota/packed-document.ts';
import { validUpdates } from '../support/updates.ts';
import { SETTINGS, TIMEOUT } from './harness.ts';
import { contextWith, credentialIn, issuer } from './samples.ts';

const DID = `did:iota:0x${'ab'.repeat(32)}`;
const IOTA = { symbol: 'IOTA', decimals: 9 };
const secret = fc.uint8Array({ minLength: 32, maxLength: 32, min: 1, max: 254 });
const curve = fc.constantFrom('Ed25519', 'X25519', 'P-256', 'secp256k1');
const jwk = fc.record({ curve, secret }).map(publicJwkOf);
const object = fc.json({ maxDepth: 3 }).map((json) => ({ value: JSON.parse(json) }));
const text = fc.string({ unit: 'grapheme' }).map((rest) => `{${rest}`);
const indices = fc
  .uniqueArray(fc.oneof(fc.nat(70_000), fc.integer({ min: 0, max: 2 ** 32 - 1 })))
  .map((list) => list.toSorted((a, b) => a - b));

const ROUND_TRIPS = [
  ['a multikey', jwk, (key) => jwkFromMultikey(jwkToMultikey(key))],
  [
    'a did:jwk',
    jwk,
    async (key) =>
      (await contextWith().resolver.resolve(didJwkOf(key))).didDocument.verificationMethod[0]
        .publicKeyJwk,
  ],
  ['a private key in hex', secret, (it) => parsePrivateKey(hex.encode(it), 'Ed25519').secret],
  ['a private key in Base58', secret, (it) => parsePrivateKey(base58.encode(it), 'Ed25519').secret],
  [
    'a packed document',
    validUpdates(DID).map((updates) => applyUpdates({ id: DID }, updates)),
    (document) => unpackDocument(packDocument({ document, metadata: {} }, 65_535), DID).document,
  ],
  [
    'a Tangle envelope',
    object,
    async (it) => JSON.parse(Buffer.from(await unpack((await pack(it)).data)).toString()),
  ],
  ['a JWT payload', object, async (it) => parseJwt(await signJwt(issuer, {}, it)).payload],
  [
    'an SD-JWT claim',
    object,
    async (claims) => {
      const { content } = await credentialIn('dc+sd-jwt', { claims, selective: [['value']] });
      return { value: content.value };
    },
  ],
  ['a bitmap', indices, async (it) => decodeBitmap(await encodeBitmap(it))],
  ['a Tangle bitmap', indices, async (it) => decodeBitmap(await encodeBitmap(it, 'legacy'))],
  [
    'PEM',
    fc.uint8Array({ minLength: 1, size: 'medium' }),
    (it) => certificateBytesIn(toPem(it))[0],
  ],
  [
    'an amount',
    fc.bigInt(1n, 2n ** 64n).map(String),
    (it) => parseAmount(formatAmount(it, IOTA).replace(' IOTA', ''), IOTA).amount,
  ],
  [
    'a timestamp',
    fc.integer({ min: 0, max: 253_402_300_799 }),
    (it) => parseTimestamp(toTimestamp(it * 1000)) / 1000,
  ],
  ['UTF-8 text', text, (it) => decodeTextFile(Buffer.from(it))],
  ['UTF-16 text', text, (it) => decodeTextFile(Buffer.from(it, 'utf16le').swap16())],
];

test.each(ROUND_TRIPS)(
  '%s comes back as it was written',
  async (_, values, thereAndBack) => {
    const property = fc.asyncProperty(values, async (value) => {
      expect(await thereAndBack(value)).toEqual(value);
    });
    await fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 4) });
  },
  TIMEOUT,
);
