import { randomBytes } from 'node:crypto';
import { ES256KSigner } from 'did-jwt';
import { createVerifiableCredentialJwt } from 'did-jwt-vc';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { createSignInToken } from '../../src/credentials/signers/sign-in.ts';
import { base58, base64, base64url, hex } from '../../src/crypto/encoding.ts';
import { ethereumAddressOf } from '../../src/crypto/ethereum-address.ts';
import { jwkToRaw } from '../../src/crypto/jwk.ts';
import { parseJwt, signJwt } from '../../src/crypto/jwt.ts';
import { signerOf } from '../../src/crypto/private-key.ts';
import { publicKeyOf, readablePublicKeyOf, soleAddressOf } from '../../src/did/method-key.ts';
import { createResolver, verify } from '../../src/index.ts';
import { startEthrNode } from '../../tools/sandbox/ethr/index.ts';
import { verifyOfficially } from '../oracles/ethr.ts';
import { issue, presentCredential } from '../support/formats.ts';
import { loopbackFetch } from '../support/loopback.ts';

vi.setConfig({ testTimeout: 20_000 });

const node = await startEthrNode();
afterAll(() => node.close());
const { network } = node;
const resolver = createResolver({ networks: [network], fetch: loopbackFetch });

const CHANGE_OWNER = '0xf00d4b5d';
const challenge = { audience: 'https://shop.example', nonce: 'n-1' };

/** A DID made of a key lists that key. One made of an address lists only the address. */
function party(alg, form = 'address') {
  const secret = new Uint8Array(randomBytes(32));
  const signer = signerOf({ curve: 'secp256k1', secret });
  const address = ethereumAddressOf(signer.publicJwk);
  const id = form === 'key' ? `0x${hex.encode(jwkToRaw(signer.publicJwk))}` : address;
  const did = `did:ethr:0x7a69:${id}`;
  const kid = `${did}#${form === 'key' ? 'controllerKey' : 'controller'}`;
  return { ...signer, recoverable: alg === 'ES256K-R', alg, secret, address, did, kid };
}

async function changeOwner({ address, did }, next) {
  await node.fund(address);
  await node.rpc('anvil_impersonateAccount', [address]);
  const data =
    CHANGE_OWNER + [address, next.address].map((it) => it.slice(2).padStart(64, '0')).join('');
  await node.rpc('eth_sendTransactionSync', [{ from: address, to: network.registry, data }]);
  return { ...next, did, kid: `${did}#controller` };
}

const requestOf = (issuer, holder = issuer) => ({
  issuer,
  id: 'urn:example:1',
  type: 'Pass',
  subject: holder.did,
  confirmation: { kid: holder.kid },
  claims: { zone: 'A' },
  selective: [],
  now: Date.now() - 60_000,
});

const ours = async (issuer) => (await issue('jwt_vc_json', requestOf(issuer))).encoded;

const theirs = ({ did, alg, secret, recoverable }) =>
  createVerifiableCredentialJwt(
    {
      sub: did,
      vc: {
        '@context': ['https://www.w3.org/2018/credentials/v1'],
        type: ['VerifiableCredential'],
        credentialSubject: { zone: 'A' },
      },
    },
    { did, alg, signer: ES256KSigner(secret, recoverable) },
  );

const verdictOf = async (token, options = {}) =>
  (await verify(token, { resolver, ...options })).verdict;

describe.each([
  ['ES256K', 'address'],
  ['ES256K', 'key'],
  ['ES256K-R', 'address'],
  ['ES256K-R', 'key'],
])('%s, for a DID made of its %s', (alg, form) => {
  test('credentials pass both ways, and follow a change of owner', async () => {
    const first = party(alg, form);
    const old = await ours(first);
    expect(parseJwt(old).header.alg).toBe(alg);
    expect((await verifyOfficially(network, old)).verified).toBe(true);
    expect([await verdictOf(old), await verdictOf(await theirs(first))]).toEqual([
      'valid',
      'valid',
    ]);

    const versionId = String(Number(await node.rpc('eth_blockNumber')));
    const at = Date.now();
    const second = await changeOwner(first, party(alg));
    expect((await verifyOfficially(network, await ours(second))).verified).toBe(true);
    expect(await verdictOf(await theirs(second))).toBe('valid');

    await expect(verifyOfficially(network, old)).rejects.toThrow(/signature/);
    expect((await verifyOfficially(network, old, { versionId })).verified).toBe(true);

    // Neither a time nor a version brings a former key back: its thief could name them too.
    const kid = first.kid.replace('#', `?versionId=${versionId}#`);
    expect(await verdictOf(old, { at })).toBe('invalid');
    expect(await verdictOf(await ours({ ...first, kid }))).toBe('invalid');
    expect(await verdictOf(await ours({ ...first, did: kid.split('#')[0], kid }))).toBe('invalid');
    expect(await verdictOf(await theirs(first))).toBe('invalid');
  });

  test('the holder signs in and presents, and nobody else can', async () => {
    const [issuer, holder] = [party(alg, form), party(alg, form)];
    const jwt = await issue('vc+jwt', requestOf(issuer, holder));
    const sdJwt = await issue('dc+sd-jwt', requestOf(issuer, holder));
    const verdictsFor = async (signer) => {
      const request = {
        ...challenge,
        holder: signer,
        now: Date.now(),
        lifetime: 60_000,
        disclose: [],
      };
      const tokens = [
        createSignInToken(signer, request),
        presentCredential(jwt, request),
        presentCredential(sdJwt, request),
      ];
      return Promise.all(tokens.map(async (token) => verdictOf(await token, challenge)));
    };

    expect(await verdictsFor(holder)).toEqual(['valid', 'valid', 'valid']);
    const stranger = { ...party(alg), did: holder.did, kid: holder.kid };
    expect(await verdictsFor(stranger)).toEqual(['invalid', 'invalid', 'invalid']);
  });

  test('a signature counts only under its own algorithm and in its own shape', async () => {
    const issuer = party(alg, form);
    const token = await ours(issuer);
    const { payload, signature } = parseJwt(token);
    const withSignature = (bytes) => token.replace(/[^.]+$/, base64url.encode(bytes));
    const otherAlgorithms = ['ES256K', 'ES256K-R', 'ES256', 'EdDSA'].filter((it) => it !== alg);
    const wrong = [
      ...otherAlgorithms.map((other) => signJwt(issuer, { alg: other, kid: issuer.kid }, payload)),
      withSignature(new Uint8Array(signature.length)),
      withSignature(Uint8Array.of(...signature.subarray(0, 64), signature[64] ^ 1)),
    ];
    for (const each of wrong) expect(await verdictOf(await each)).toBe('invalid');
  });
});

test.each(['ldp_vc', 'JcsEd25519Signature2020'])('%s says which key it needs', async (format) => {
  await expect(issue(format, requestOf(party('ES256K-R')))).rejects.toThrow(/an Ed25519 key/);
});

test('keys are read in each encoding, and an address is not taken for one', () => {
  const { publicJwk, address, did, kid } = party('ES256K');
  const raw = jwkToRaw(publicJwk);
  const method = { id: kid, controller: did, blockchainAccountId: `eip155:1:${address}` };
  for (const key of [
    { publicKeyHex: hex.encode(raw) },
    { publicKeyBase58: base58.encode(raw) },
    { publicKeyBase64: base64.encode(raw) },
  ]) {
    const withKey = { ...method, type: 'EcdsaSecp256k1VerificationKey2019', ...key };
    expect([publicKeyOf(withKey), soleAddressOf(withKey)]).toEqual([publicJwk, undefined]);
  }

  const addressOnly = { ...method, type: 'EcdsaSecp256k1RecoveryMethod2020' };
  expect(readablePublicKeyOf(addressOnly)).toBeUndefined();
  expect(() => publicKeyOf(addressOnly)).toThrow(/only an Ethereum address/);
});
