import { compactDecrypt, decodeProtectedHeader, exportJWK, generateKeyPair } from 'jose';
import { describe, expect, test } from 'vitest';
import { credentialHandlers } from '../../extension/background/site-handlers/credentials.ts';
import { DAY } from '../../src/base/time.ts';
import { FormatRegistry } from '../../src/credentials/core/registry.ts';
import { dataIntegrityFormat } from '../../src/credentials/formats/data-integrity/index.ts';
import { PROOF_SUITES } from '../../src/credentials/formats/data-integrity/suites/index.ts';
import { verifySigned } from '../../src/credentials/verification/verify.ts';
import { didJwkOf } from '../../src/did/single-key.ts';
import { importCredentials } from '../../src/wallet/credentials/imports.ts';
import { KEYS } from '../../src/keys/vault-storage.ts';
import { newIssuer } from '../support/issuer.ts';
import { newWallet, PASSWORD } from '../support/wallet.ts';
import { fakeWeb } from '../support/web.ts';
import { FORMATS_WITH_TOYS } from './toy-format.ts';

const SITE = 'https://site.example';
const NONCE = 'n-1';

/** A wallet that has issued itself a toy, and has imported that from a file. */
async function walletWithToy(format, fetch?) {
  const wallet = await newWallet({ formats: FORMATS_WITH_TOYS, ...(fetch && { fetch }) });
  const identityId = await wallet.identities.create({ name: 'Me', methodId: 'key' });
  const { did } = await wallet.views.detail(identityId);
  const validUntil = new Date(Date.now() + 100 * DAY).toISOString();
  const order = { format, type: 'Licence', subject: did, claims: { age: 30 }, validUntil };
  const file = Buffer.from(await wallet.issuer.issue('1', did, order), 'base64url');
  const [imported] = await importCredentials(wallet.credentials, wallet.formats.decodeFile(file));
  expect(imported).toMatchObject({ outcome: 'added', title: 'Licence' });

  const verify = async (input, expected?) =>
    verifySigned(input, await wallet.trust.verifyContext(), expected);
  return { wallet, did, file, id: imported.id, verify };
}

const failures = ({ checks }) => checks.filter((it) => it.outcome !== 'valid').map((it) => it.name);

describe.each([
  ['toy', true],
  ['holderless-toy', false],
])('the format %s, registered from outside', (format, isBound) => {
  const queryFor = (changes = {}) => ({
    credentials: [
      {
        id: 'it',
        format,
        meta: { doctype_value: 'Licence' },
        claims: [{ path: ['toy', 'age'], values: [30] }],
        require_cryptographic_holder_binding: isBound,
        ...changes,
      },
    ],
  });
  const selectionOf = (credentialId) => [{ partId: 'it', credentialId, claims: [0] }];

  test('is issued, imported, shown, verified and exported as bytes', async () => {
    const { wallet, did, file, id, verify } = await walletWithToy(format);
    expect(wallet.issuer.formats().map((it) => it.id)).toContain(format);

    const detail = await wallet.restarted().credentials.detail(id);
    expect(detail).toMatchObject({
      card: { format, issuer: did, standing: 'valid', obstacle: undefined },
      claims: [{ path: ['toy', 'age'], value: 30 }],
      format: { label: 'Toy', fileExtension: 'toy', isBinary: true },
      holder: isBound ? { kind: 'identity', name: 'Me' } : { kind: 'nobody' },
    });
    const [exported] = await wallet.credentials.export();
    expect(Buffer.from(exported, 'base64url')).toEqual(file);

    expect((await verify(file)).verdict).toBe('valid');
    const altered = Buffer.from(file.toString('latin1').replace('"age":30', '"age":31'), 'latin1');
    expect(failures(await verify(altered))).toEqual(['signature']);
    wallet.time.offset = 101 * DAY;
    await wallet.unlock(PASSWORD);
    expect(failures(await verify(file))).toEqual(['validity']);
  });

  test('is unknown to a wallet without it', async () => {
    const [{ file }, plain] = [await walletWithToy(format), await newWallet()];
    expect(plain.formats.decodeFile(file)).toBeUndefined();
    await expect(plain.presentations.parseQuery(queryFor())).rejects.toThrow('not valid DCQL');
  });

  test('matches a query by its format, type, claims and binding', async () => {
    const { wallet } = await walletWithToy(format);
    async function count(changes) {
      const query = await wallet.presentations.parseQuery(queryFor(changes));
      return (await wallet.presentations.answer(query)).parts[0].candidates.length;
    }
    expect(await count({})).toBe(1);
    expect(await count({ format: 'mso_mdoc' })).toBe(0);
    expect(await count({ meta: { doctype_value: 'Passport' } })).toBe(0);
    expect(await count({ claims: [{ path: ['toy', 'age'], values: [31] }] })).toBe(0);
    expect(await count({ require_cryptographic_holder_binding: true })).toBe(isBound ? 1 : 0);
  });

  test('is presented to a site, for its origin and nonce alone', async () => {
    const { wallet, id, verify } = await walletWithToy(format);
    const keysBefore = await wallet.vault.list(KEYS);
    const asked = { origin: SITE, params: { query: queryFor(), nonce: NONCE } };
    const { requestPresentation } = credentialHandlers(wallet);
    const { vp_token } = await requestPresentation.carryOut(asked, { selection: selectionOf(id) });
    expect(await wallet.vault.list(KEYS)).toEqual(keysBefore);

    const exchange = { audience: `origin:${SITE}`, nonce: NONCE };
    const report = await verify(vp_token.it[0], exchange);
    expect(report).toMatchObject({
      verdict: 'valid',
      credentials: [{ content: { toy: { age: 30 } } }],
    });
    expect(report.holder).toEqual(isBound ? expect.stringMatching(/^did:jwk:/) : undefined);
    expect(failures(await verify(vp_token.it[0], { ...exchange, nonce: 'n-2' }))).toEqual([
      'signature',
      'audience',
      'nonce',
    ]);
  });

  test('is presented over OpenID4VP, bound to the response URI and the encryption key', async () => {
    const web = fakeWeb({ [`${SITE}/`]: {} });
    const { wallet, id, verify } = await walletWithToy(format, web.fetch);
    const { publicKey, privateKey } = await generateKeyPair('ECDH-ES');
    // Without the slash that a URL parser adds: the verifier will hash what it wrote.
    const exchange = {
      audience: `redirect_uri:${SITE}`,
      nonce: NONCE,
      responseUri: SITE,
      encryptionKey: await exportJWK(publicKey),
    };
    const link = `openid4vp://?${new URLSearchParams({
      client_id: exchange.audience,
      nonce: NONCE,
      response_type: 'vp_token',
      response_mode: 'direct_post.jwt',
      response_uri: SITE,
      client_metadata: JSON.stringify({ jwks: { keys: [exchange.encryptionKey] } }),
      dcql_query: JSON.stringify(queryFor()),
    })}`;
    const stored = JSON.stringify(await wallet.verifierRequests.resolve({ link }));
    await wallet.verifierRequests.share(JSON.parse(stored), selectionOf(id));

    const response = new URLSearchParams(web.asked[0].init.body).get('response');
    const { plaintext } = await compactDecrypt(response, privateKey);
    const [presentation] = JSON.parse(Buffer.from(plaintext).toString()).vp_token.it;
    expect((await verify(presentation, exchange)).verdict).toBe('valid');
    for (const name of Object.keys(exchange)) {
      const other =
        name === 'encryptionKey' ? newIssuer('P-256').publicJwk : 'https://other.example';
      expect((await verify(presentation, { ...exchange, [name]: other })).verdict).toBe('invalid');
    }
  });
});

test('a toy is received over OpenID4VCI, bound to a new bare key', async () => {
  const issuer = newIssuer();
  const configuration = {
    format: 'toy',
    doctype: 'Licence',
    cryptographic_binding_methods_supported: ['cose_key'],
  };
  let key;
  const web = fakeWeb({
    [`${SITE}/.well-known/openid-credential-issuer`]: {
      credential_issuer: SITE,
      credential_endpoint: `${SITE}/credential`,
      credential_configurations_supported: { licence: configuration },
    },
    [`${SITE}/.well-known/oauth-authorization-server`]: {
      issuer: SITE,
      token_endpoint: `${SITE}/token`,
    },
    [`${SITE}/token`]: { access_token: 't', token_type: 'Bearer' },
    async [`${SITE}/credential`]() {
      const { doctype, proof } = JSON.parse(web.asked.at(-1).init.body);
      key = decodeProtectedHeader(proof.jwt).jwk;
      const request = { issuer, type: doctype, claims: {}, confirmation: { jwk: key } };
      return Response.json({ credential: (await FORMATS_WITH_TOYS.issue('toy', request)).encoded });
    },
  });
  const wallet = await newWallet({ formats: FORMATS_WITH_TOYS, fetch: web.fetch });
  const credential_offer = JSON.stringify({
    credential_issuer: SITE,
    credential_configuration_ids: ['licence'],
    grants: {
      'urn:ietf:params:oauth:grant-type:pre-authorized_code': { 'pre-authorized_code': 'c' },
    },
  });
  const link = `openid-credential-offer://?${new URLSearchParams({ credential_offer })}`;
  await wallet.credentialOffers.accept('1', await wallet.credentialOffers.resolve(link), {});

  const { cards } = await wallet.credentials.listing({});
  expect(cards).toMatchObject([{ title: 'Licence', holder: didJwkOf(key), obstacle: undefined }]);
});

test('a proof suite from outside its list signs, verifies and derives, with no holder', async () => {
  const toySuite = {
    id: 'toy-2030',
    label: 'Toy',
    sign: async (document) => ({
      ...document,
      proof: { type: 'DataIntegrityProof', cryptosuite: 'toy-2030' },
    }),
    verify: async () => ({}),
    derive: async ({ type }, { holder, exchange }) => ({ type, holder, ...exchange }),
  };
  const formats = new FormatRegistry([dataIntegrityFormat([...PROOF_SUITES, toySuite])]);
  const wallet = await newWallet({ formats });
  const issuer = newIssuer();
  // The wallet has no key of this subject's.
  const request = {
    issuer,
    id: 'urn:toy:1',
    type: 'Pass',
    subject: issuer.did,
    claims: {},
    now: Date.now(),
  };
  const { id } = await wallet.credentials.store((await formats.issue('toy-2030', request)).encoded);

  const exchange = { audience: SITE, nonce: NONCE };
  expect(await wallet.presentations.presentByHand(id, { ...exchange, disclose: [] })).toEqual({
    type: ['VerifiableCredential', 'Pass'],
    ...exchange,
  });
});

test('a toy for a DID that is not a key is bound to its bare key', async () => {
  const subject = 'did:web:me.example';
  const { publicJwk } = newIssuer();
  const method = { id: '#key', type: 'JsonWebKey', controller: subject, publicKeyJwk: publicJwk };
  const web = fakeWeb({
    'https://me.example/.well-known/did.json': { id: subject, authentication: [method] },
  });
  const { wallet, did } = await walletWithToy('toy', web.fetch);
  async function holderIn(format) {
    const order = { format, type: 'Licence', subject, claims: {} };
    const { summary } = wallet.formats.parse(await wallet.issuer.issue(format, did, order));
    return summary.holderKeyId ?? summary.holder;
  }
  expect(await holderIn('toy')).toBe(didJwkOf(publicJwk));
  expect(await holderIn('dc+sd-jwt')).toBe(`${subject}#key`);
});

describe('whatever a format makes of its own proof', () => {
  const exchange = { audience: SITE, nonce: NONCE };

  /** Verifies a presentation of a format that finds every proof sound. */
  async function verifyLax(format, membersFor, expected) {
    const { wallet, file } = await walletWithToy(format);
    const presentation = {
      kind: 'presentation',
      payload: {},
      audiences: [],
      signsOverExchange: true,
      credentials: [],
      status: [],
      checkSignature: async () => ({}),
      ...membersFor(wallet.formats.parse(file)),
    };
    const lax = { parse: (encoded) => (encoded === 'lax' ? presentation : undefined) };
    const formats = new FormatRegistry([lax, ...wallet.formats.all]);
    return verifySigned('lax', { ...(await wallet.trust.verifyContext()), formats }, expected);
  }
  const derived = (credential) => ({ derived: credential });
  const carried = ({ encoded }) => ({ credentials: [encoded] });

  test.each([
    [exchange, 'valid'],
    [{}, 'unknown'],
    [{ audience: SITE }, 'unknown'],
    [{ nonce: NONCE }, 'unknown'],
    [{ audience: SITE, nonce: null }, 'invalid'],
  ])('a signature over the exchange, checked against %j, is %s', async (expected, verdict) => {
    expect((await verifyLax('holderless-toy', derived, expected)).verdict).toBe(verdict);
  });

  test.each([
    ['a bound credential, derived', 'toy', derived],
    ['a bound credential, carried', 'toy', carried],
    ['a credential of nobody that it only carries', 'holderless-toy', carried],
  ])('a proof with no holder does not present %s', async (_, format, membersFor) => {
    expect(failures(await verifyLax(format, membersFor, exchange))).toEqual(['holder']);
  });
});
