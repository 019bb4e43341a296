import { getIndexedAccountPath, HDNodeWallet } from 'ethers';
import fc from 'fast-check';
import { HDKey } from 'micro-key-producer/slip10.js';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { coded, newWallet } from '../../test/support/wallet.ts';
import { CURVES } from '../crypto/curves.ts';
import { ethereumAddressOf } from '../crypto/ethereum-address.ts';
import { base58, hex } from '../crypto/encoding.ts';
import { jwkToRaw } from '../crypto/jwk.ts';
import { publicJwkOf } from '../crypto/private-key.ts';
import { verifySignature } from '../crypto/verify.ts';
import { asSalt } from '../crypto/salt.ts';
import { didKeyOf } from '../did/single-key.ts';
import {
  accountPath,
  deriveKey,
  documentKeyPath,
  ethereumAccountPath,
  firstKeySalt,
  saltedKeyPath,
  siteKeyPath,
} from './derivation.ts';
import { parsePrivateKey } from './key-text.ts';
import { MemoryJwkStorage, MemoryKeyIdStorage } from './memory-storage.ts';
import { parsePhrase, seedOf } from './phrase.ts';
import { VaultKeyStorage } from './vault-storage.ts';

const PHRASE = `${'abandon '.repeat(11)}about`;
const MESSAGE = Uint8Array.of(1, 2, 3);

describe.each([
  ['memory', async () => [new MemoryJwkStorage(), new MemoryKeyIdStorage()]],
  ['vault', async () => Array(2).fill(new VaultKeyStorage((await newWallet()).vault))],
])('key storage in %s', (_, create) => {
  test.each(['Ed25519', 'P-256', 'secp256k1'])('generates, signs and deletes %s', async (curve) => {
    const [keys] = await create();
    const [{ keyId, publicJwk }, other] = [await keys.generate(curve), await keys.generate(curve)];
    expect(other.keyId).not.toBe(keyId);
    expect(publicJwk).not.toHaveProperty('d');
    const signature = await keys.sign(keyId, MESSAGE);
    expect(await verifySignature(CURVES[curve].alg, publicJwk, MESSAGE, signature)).toBe(true);

    await keys.delete(keyId);
    expect([await keys.exists(keyId), await keys.exists(other.keyId)]).toEqual([false, true]);
    await expect(keys.sign(keyId, MESSAGE)).rejects.toMatchObject({ code: 'not-in-wallet' });
  });

  test('takes a key in, and maps a digest to it', async () => {
    const [keys, keyIds] = await create();
    const { keyId } = await keys.insert({ curve: 'X25519', secret: new Uint8Array(32).fill(1) });
    await expect(keys.sign(keyId, MESSAGE)).rejects.toMatchObject({ code: 'unsupported' });

    await keyIds.insertKeyId('digest', keyId);
    expect(await keyIds.getKeyId('digest')).toBe(keyId);
    await keyIds.deleteKeyId('digest');
    expect(await keyIds.getKeyId('digest')).toBeUndefined();
  });
});

test('every kind of path gives the key that a SLIP-10 library gives', () => {
  const index = fc.nat(2 ** 31 - 1);
  const paths = fc.oneof(
    index.map(accountPath),
    index.map(documentKeyPath),
    fc.webUrl().map(siteKeyPath),
    fc.uuid().map(saltedKeyPath),
  );
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 64, maxLength: 64 }), paths, (seed, path) => {
      const { privateKey } = HDKey.fromMasterSeed(seed).derive(path);
      expect(deriveKey(seed, path, 'Ed25519').secret).toEqual(privateKey);
    }),
  );
});

test.each([-1, 0.5, 2 ** 31, NaN])('there is no account number %d', (index) => {
  expect(() => deriveKey(new Uint8Array(64), accountPath(index), 'Ed25519')).toThrow(
    /Invalid (child )?index/,
  );
});

test('a phrase gives the same keys in every release', async () => {
  const seed = await seedOf(PHRASE);
  const didAt = (path, curve) => didKeyOf(publicJwkOf(deriveKey(seed, path, curve)));
  expect({
    site: didAt(siteKeyPath('https://example.org'), 'Ed25519'),
    ...Object.fromEntries(
      Object.keys(CURVES).map((curve) => [curve, didAt(documentKeyPath(1), curve)]),
    ),
  }).toMatchInlineSnapshot(`
    {
      "Ed25519": "did:key:z6MkkqqB7BAnqEs5H7KazspQGSvmAvZR4fjCAJSkikqQ7CWx",
      "P-256": "did:key:zDnaegJrNLALroKu7wmX3MAgDeWaEyJyys73o4KvPt2Dw44Rw",
      "P-384": "did:key:z82Lm4jj1ShJ2KS1VJhGmasc3JmHoJBUZGZ5NEZ5Hw68x1xU3qAUwQBjXhLXGGCn76S5e5W",
      "X25519": "did:key:z6LShWLroEQaYoVUgfu3Gbi8cZocJYp7ZiX5cBuJbjcuSjRh",
      "secp256k1": "did:key:zQ3shVQUctx1cVnFwJhYnhparRuAoUJtBGMKd328DrZeW3RPS",
      "site": "did:key:z6MktdZa8xXvqQHjfQerzchHmkPLRPcFhxS4YxwU8sKBCumA",
    }
  `);
});

test("Ethereum accounts are those of Ethereum's own wallets", async () => {
  const seed = await seedOf(PHRASE);
  for (const index of [0, 7]) {
    const key = deriveKey(seed, ethereumAccountPath(index), 'secp256k1');
    const theirs = HDNodeWallet.fromPhrase(PHRASE, '', getIndexedAccountPath(index));
    expect(ethereumAddressOf(publicJwkOf(key))).toBe(theirs.address.toLowerCase());
  }
});

test('a salt gives the same key, and a phrase the same first keys, in every release', async () => {
  const seed = await seedOf(PHRASE);
  expect({
    path: saltedKeyPath('3b241101-e2bb-4255-8caf-4136c566a962'),
    firstKeys: [0, 1].map((index) => asSalt(firstKeySalt(seed, 'iota:local', index))),
  }).toMatchInlineSnapshot(`
    {
      "firstKeys": [
        "9c99a113-a539-4bac-a43f-3102e8c0cdfc",
        "410163cb-f958-40eb-917f-8ff831ec5eb6",
      ],
      "path": "m/7447'/2'/1916946946'/2071896344'/1739923067'/655255070'",
    }
  `);
});

test('two wallets with one phrase make different keys, and find them by their salts', async () => {
  const first = new VaultKeyStorage((await newWallet({ phrase: PHRASE })).vault);
  const restored = new VaultKeyStorage((await newWallet({ phrase: PHRASE })).vault);
  for (const curve of Object.keys(CURVES)) {
    const used = await first.generate(curve);
    expect((await restored.generate(curve)).keyId).not.toBe(used.keyId);
    await restored.recover([used]);
    expect(await restored.originOf(used.keyId)).toBe('derived');
  }
});

test('a numbered key that was out of reach is looked for again once a nearer one is found', async () => {
  const keys = new VaultKeyStorage((await newWallet({ phrase: PHRASE })).vault);
  const [near, far] = await Promise.all(
    [60, 140].map(async (index) => ({ publicJwk: await keys.peek(documentKeyPath(index)) })),
  );
  await keys.recover([far]);
  await keys.noteForeign([far]);
  expect(await keys.unknownAmong([near, far])).toEqual([near]);

  await keys.recover([near]);
  expect(await keys.unknownAmong([near, far])).toEqual([far]);
  await keys.recover([far]);
  expect(await keys.searchEnd()).toBe(241);
});

test('reads a phrase as people type it, and names what is wrong', () => {
  const numbered = PHRASE.split(' ').map((word, index) => `${index + 1}. ${word.toUpperCase()},`);
  expect(parsePhrase(`\ufeff  ${numbered.join('\r\n')}\u00a0`)).toBe(PHRASE);
  expect(() => parsePhrase(PHRASE.replace('about', 'abuot'))).toThrow('Word 12, "abuot"');
  expect(() => parsePhrase('abandon about')).toThrow('this one has 2');
  expect(() => parsePhrase(PHRASE.replace('about', 'zoo'))).toThrow('do not make a phrase');
});

test.each([
  ['Ed25519', ['ed25519']],
  ['X25519', ['x25519']],
  ['P-256', ['ec', { namedCurve: 'P-256' }]],
])('reads a pasted %s key as OpenSSL understands it', (curve, parameters) => {
  const pem = generateKeyPairSync(...parameters).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });
  const { d, ...publicJwk } = createPrivateKey(pem).export({ format: 'jwk' });
  const secret = Buffer.from(d, 'base64url');
  const forms = [
    JSON.stringify({ ...publicJwk, d }, null, 2),
    ` 0X${hex.encode(secret).toUpperCase()}\n`,
    hex.encode(secret),
    base58.encode(secret),
  ];
  for (const text of forms) expect(publicJwkOf(parsePrivateKey(text, curve))).toEqual(publicJwk);
});

test('refuses a pasted key that is not one, without repeating it', () => {
  const key = { curve: 'Ed25519', secret: new Uint8Array(32).fill(5) };
  const jwk = publicJwkOf(key);
  const pair = (tail) => base58.encode(Uint8Array.of(...key.secret, ...tail));
  expect(parsePrivateKey(pair(jwkToRaw(jwk)), 'Ed25519')).toEqual(key);

  const cases = [
    [pair(key.secret), 'this one has 64'],
    [JSON.stringify(jwk), 'no private part'],
    [JSON.stringify({ ...jwk, d: jwk.x }), 'do not belong together'],
    ['0x12zz', 'not a JWK, hex or Base58'],
  ];
  for (const [text, cause] of cases) {
    expect(() => parsePrivateKey(text, 'Ed25519')).toThrow(
      expect.objectContaining(coded('invalid-key', cause)),
    );
  }
});
