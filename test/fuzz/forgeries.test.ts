import { createHmac } from 'node:crypto';
import { ed25519 } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { AsnConvert } from '@peculiar/asn1-schema';
import { Certificate } from '@peculiar/asn1-x509';
import { describe, expect, test } from 'vitest';
import {
  createConfiguration,
  linkageOfSite,
} from '../../src/credentials/verification/domain-linkage.ts';
import { createSignInToken } from '../../src/credentials/signers/sign-in.ts';
import { checkStatus } from '../../src/credentials/status/index.ts';
import { deflate } from '../../src/credentials/status/compression.ts';
import { verifySigned } from '../../src/credentials/verification/verify.ts';
import { checkChain } from '../../src/credentials/x509/index.ts';
import { base64, base64url, jsonToBase64url } from '../../src/crypto/encoding.ts';
import { signJcs } from '../../src/crypto/jcs-signature.ts';
import { signJwt } from '../../src/crypto/jwt.ts';
import { toMultibase } from '../../src/crypto/multikey.ts';
import { verifySignature } from '../../src/crypto/verify.ts';
import { didJwkOf } from '../../src/did/single-key.ts';
import { verifierFor } from '../../src/methods/iota/chrysalis/chain/verifier.ts';
import { resolveRequest } from '../../src/openid/presentation/index.ts';
import { newAuthority, newCertificate } from '../support/certificates.ts';
import { outcomeOf } from './harness.ts';
import {
  CERTIFICATE_DATES,
  CHALLENGE,
  contextWith,
  credentialIn,
  ISSUE_FORMATS,
  linkWith,
  NOW,
  party,
  presentationOf,
  REQUEST,
  SITE,
} from './samples.ts';

const NEUTRAL = Buffer.from(`01${'00'.repeat(31)}`, 'hex');
/** Under the neutral point as a key, this satisfies the Ed25519 equation for every message. */
const UNIVERSAL_SIGNATURE = Buffer.concat([NEUTRAL, Buffer.alloc(32)]);
const edKey = (raw) => ({ kty: 'OKP', crv: 'Ed25519', x: base64url.encode(raw) });

function named({ publicJwk, sign }) {
  const did = didJwkOf(publicJwk);
  return { publicJwk, sign, did, kid: `${did}#0` };
}
const [ed, p256] = [named(party(5)), named(party(5, 'P-256'))];
const weak = named({ publicJwk: edKey(NEUTRAL), sign: async () => UNIVERSAL_SIGNATURE });

/** Gives the last JWT in a token another `alg`, and signs it again. */
const relabelled = (alg, sign) => async (token) => {
  const [, before, header, payload, after] = /^(.*~)?([\w-]+)\.([\w-]+)\.[\w-]*([^.]*)$/.exec(
    token,
  );
  const fields = JSON.parse(Buffer.from(header, 'base64url').toString());
  const signed = `${jsonToBase64url({ ...fields, alg })}.${payload}`;
  return `${before ?? ''}${signed}.${base64url.encode(await sign(Buffer.from(signed)))}${after}`;
};
const mac = (key) => (message) => createHmac('sha256', key).update(message).digest();

const FORGERIES = [
  ['alg none', ed, relabelled('none', () => new Uint8Array())],
  ['alg None', ed, relabelled('None', () => new Uint8Array())],
  ['HS256 with the raw public key', ed, relabelled('HS256', mac(base64url.decode(ed.publicJwk.x)))],
  ['HS256 with the JWK', p256, relabelled('HS256', mac(JSON.stringify(p256.publicJwk)))],
  ['ES256 on an Ed25519 key', ed, relabelled('ES256', ed.sign)],
  ['EdDSA on a P-256 key', p256, relabelled('EdDSA', p256.sign)],
  ['ES256K on a P-256 key', p256, relabelled('ES256K', p256.sign)],
  ['a small-order key', weak, (token) => token],
];

const isValid = async (input, context = contextWith()) =>
  (await verifySigned(input, context)).verdict === 'valid';
const issuedBy = async (format, issuer) => (await credentialIn(format, { issuer })).encoded;
const heldBy = async (format, signer, confirmation = { jwk: signer.publicJwk }) =>
  presentationOf(await credentialIn(format, { subject: signer.did, confirmation }), signer);
const fromSite = async (signer, header = {}) =>
  `${await signJwt(signer, header, { iss: SITE, vct: 'Card' })}~`;

const authority = newAuthority({ ...CERTIFICATE_DATES, keyType: 'Ed25519' });
const trusting = () => contextWith({}, { trustAnchors: [authority.pem] });
const keyInfoOf = ({ crv, x, y }) => {
  const [first, second] = [x, y ?? ''].map((it) => [...base64url.decode(it)]);
  return Uint8Array.from(crv === 'Ed25519' ? first : [4, ...first, ...second]).buffer;
};

/** The certificate in base64, with another key, and signed by `sign`. */
async function reissued({ der }, publicJwk, sign) {
  const certificate = AsnConvert.parse(der, Certificate);
  const { tbsCertificate, signatureAlgorithm } = certificate;
  tbsCertificate.subjectPublicKeyInfo.subjectPublicKey = keyInfoOf(publicJwk);
  const signature = await sign(new Uint8Array(AsnConvert.serialize(tbsCertificate)));
  const signatureValue = Uint8Array.from(signature).buffer;
  const result = new Certificate({ tbsCertificate, signatureAlgorithm, signatureValue });
  return base64.encode(new Uint8Array(AsnConvert.serialize(result)));
}

async function x5cOf({ publicJwk }) {
  const options = { issuer: authority, keyType: publicJwk.crv, dnsNames: ['site.example'] };
  const leaf = newCertificate({ ...CERTIFICATE_DATES, ...options });
  return [await reissued(leaf, publicJwk, authority.sign)];
}

async function isRequestAccepted(signer, forge, client_id, header) {
  const token = await signJwt(
    signer,
    { typ: 'oauth-authz-req+jwt', ...header },
    { ...REQUEST, client_id },
  );
  const link = linkWith('openid4vp', { client_id, request: await forge(token) });
  return 'query' in (await outcomeOf(() => resolveRequest({ link }, trusting())));
}

/** Each says whether a token was accepted, after `forge` has had it. */
const JWT_PATHS = {
  ...Object.fromEntries(
    ISSUE_FORMATS.slice(0, 3).flatMap((format) => [
      [
        `a ${format} credential`,
        async (signer, forge) => isValid(await forge(await issuedBy(format, signer))),
      ],
      [
        `a ${format} presentation`,
        async (signer, forge) => isValid(await forge(await heldBy(format, signer))),
      ],
    ]),
  ),
  'a key binding by DID': async (signer, forge) =>
    isValid(await forge(await heldBy('dc+sd-jwt', signer, { kid: signer.kid }))),
  'a sign-in': async (signer, forge) =>
    isValid(await forge(await createSignInToken(signer, { ...CHALLENGE, now: NOW }))),
  'a pinned issuer key': async (signer, forge) =>
    isValid(await forge(await fromSite(signer)), contextWith({}, { issuerKey: signer.publicJwk })),
  async 'a key from issuer metadata'(signer, forge) {
    const metadata = { issuer: SITE, jwks: { keys: [signer.publicJwk] } };
    return isValid(
      await forge(await fromSite(signer)),
      contextWith({ [`${SITE}/.well-known/jwt-vc-issuer`]: metadata }),
    );
  },
  'a certified issuer': async (signer, forge) =>
    isValid(await forge(await fromSite(signer, { x5c: await x5cOf(signer) })), trusting()),
  async 'a status list'(signer, forge) {
    const uri = `${SITE}/list`;
    const status_list = { bits: 1, lst: base64url.encode(await deflate(new Uint8Array(1))) };
    const list = await signJwt(signer, { typ: 'statuslist+jwt' }, { sub: uri, status_list });
    const context = contextWith({ [uri]: await forge(list) });
    const [{ outcome }] = await checkStatus(
      [{ status_list: { idx: 0, uri } }],
      signer.did,
      context,
    );
    return outcome === 'valid';
  },
  async 'a domain linkage'(signer, forge) {
    const { linked_dids } = await createConfiguration(signer, SITE, NOW);
    const page = { linked_dids: [await forge(linked_dids[0])] };
    const context = contextWith({ [`${SITE}/.well-known/did-configuration.json`]: page });
    return (await linkageOfSite(SITE, context)).state === 'linked';
  },
  'a request from a DID': (signer, forge) =>
    isRequestAccepted(signer, forge, `decentralized_identifier:${signer.did}`, { kid: signer.kid }),
  'a request with a certificate': async (signer, forge) =>
    isRequestAccepted(signer, forge, 'x509_san_dns:site.example', { x5c: await x5cOf(signer) }),
};

describe.each(Object.entries(JWT_PATHS))('%s', (_, isAccepted) => {
  test('is accepted when it is honestly signed', async () => {
    expect(await isAccepted(ed, relabelled('EdDSA', ed.sign))).toBe(true);
    expect(await isAccepted(p256, relabelled('ES256', p256.sign))).toBe(true);
  });

  test.each(FORGERIES)('is refused with %s', async (_, signer, forge) => {
    expect(await isAccepted(signer, forge)).toBe(false);
  });
});

test.each([true, false])('Ed25519 gives the same verdicts with inBulk: %s', async (inBulk) => {
  const message = Uint8Array.of(1, 2, 3);
  const signature = await ed.sign(message);
  const s = bytesToNumberLE(signature.subarray(32)) + ed25519.Point.Fn.ORDER;
  const candidates = [
    signature,
    Uint8Array.of(...signature.subarray(0, 32), ...numberToBytesLE(s, 32)),
    Uint8Array.of(...signature, 0),
    signature.subarray(1),
    await ed.sign(Uint8Array.of(1, 2)),
    new Uint8Array(),
  ];
  const check = (it) => verifySignature('EdDSA', ed.publicJwk, message, it, { inBulk });
  expect(await Promise.all(candidates.map(check))).toEqual(
    candidates.map((it) => it === signature),
  );
});

describe('a small-order key', () => {
  test.each([
    `01${'00'.repeat(31)}`,
    `ec${'ff'.repeat(30)}7f`,
    '00'.repeat(32),
    `${'00'.repeat(31)}80`,
    '26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05',
    '26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc85',
    'c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a',
    'c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac03fa',
    // Other spellings of the neutral point.
    `ee${'ff'.repeat(30)}7f`,
    `01${'00'.repeat(30)}80`,
  ])('%s is not usable', async (hex) => {
    const check = verifySignature(
      'EdDSA',
      edKey(Buffer.from(hex, 'hex')),
      NEUTRAL,
      UNIVERSAL_SIGNATURE,
    );
    await expect(check).rejects.toMatchObject({ code: 'invalid-key' });
  });

  test.each(ISSUE_FORMATS.slice(3))('makes no %s proof', async (format) => {
    for (const signer of [ed, weak]) {
      expect(await isValid(await issuedBy(format, signer))).toBe(signer === ed);
      expect(await isValid(await heldBy(format, signer))).toBe(signer === ed);
    }
  });

  test('signs no Tangle message', async () => {
    for (const signer of [ed, weak]) {
      const publicKeyMultibase = toMultibase(base64url.decode(signer.publicJwk.x));
      const isSigned = verifierFor({ type: 'Ed25519VerificationKey2018', publicKeyMultibase });
      expect(
        await isSigned({ signed: await signJcs({}, { verificationMethod: '#a' }, signer) }),
      ).toBe(signer === ed);
    }
  });

  test('certifies nobody', async () => {
    const options = { ...CERTIFICATE_DATES, keyType: 'Ed25519' };
    const middle = newAuthority({ ...options, name: 'Middle', issuer: authority });
    const leaf = newCertificate({ ...options, issuer: middle });
    const checkThrough = async ({ publicJwk, sign }) => {
      const x5c = [
        await reissued(leaf, leaf.publicJwk, sign),
        await reissued(middle, publicJwk, authority.sign),
      ];
      return checkChain(x5c, [authority.pem], NOW);
    };
    await expect(checkThrough(ed)).resolves.toBeUndefined();
    await expect(checkThrough(weak)).rejects.toMatchObject({ code: 'invalid-credential' });
  });
});

test.each([
  ['an exponent of 1', { e: 'AQ' }],
  ['a short modulus behind zeros', { n: base64url.encode(new Uint8Array(256).fill(255, 192)) }],
  ['a modulus that is not base64url', { n: 'A' }],
])('an RSA key with %s is not usable', async (_, members) => {
  const key = { kty: 'RSA', n: base64url.encode(new Uint8Array(256).fill(255)), e: 'AQAB' };
  const check = (jwk) => verifySignature('RS256', jwk, NEUTRAL, new Uint8Array(256));
  expect(await check(key)).toBe(false);
  await expect(check({ ...key, ...members })).rejects.toMatchObject({ code: 'invalid-key' });
});
