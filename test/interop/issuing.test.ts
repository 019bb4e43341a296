import { verifyCredential } from 'did-jwt-vc';
import { afterAll, expect, test } from 'vitest';
import {
  linkageOfIssuer,
  linkageOfSite,
} from '../../src/credentials/verification/domain-linkage.ts';
import { createResolver, verify } from '../../src/index.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { connectOracle, iota, SIGNING_FRAGMENT } from '../oracles/iota-identity.ts';
import { newIssuer } from '../support/issuer.ts';
import { loopbackFetch } from '../support/loopback.ts';
import { fundedWallet, publishIdentity, service } from '../support/wallet.ts';
import { fakeWeb } from '../support/web.ts';

const node = await startRebasedNode();
afterAll(() => node.close());
const oracle = await connectOracle(node.network);
const resolver = createResolver({ networks: [node.network], fetch: loopbackFetch });

test('what the wallet revokes and restores, in one write, the official library sees', async () => {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  const write = (revoke, restore = []) =>
    wallet.writes.quoteAndConfirm({ kind: 'revocation', identityId, revoke, restore });
  const order = {
    format: 'jwt_vc_json',
    type: 'Pass',
    subject: newIssuer().did,
    claims: { zone: 'A' },
    validUntil: '2099-01-01T00:00:00.5Z',
    issuerName: 'Ferry',
  };
  await write([]);

  const tokens = await Promise.all(
    ['a', 'b', 'c'].map((id) => wallet.issuer.issue(id, did, order)),
  );
  const register = await wallet.issuer.register(did);
  const [a, b] = ['a', 'b'].map((id) => register.find((issued) => issued.id === id).index);
  expect(new Set(register.map(({ index }) => index)).size).toBe(3);
  expect(await wallet.issuer.issue('a', did, order), 'asking twice issues once').toBe(tokens[0]);
  expect((await verifyCredential(tokens[0], resolver)).verified).toBe(true);

  const states = () =>
    Promise.all(
      tokens.map(async (token) => {
        const theirs = await oracle.validateCredential(token).then(
          () => 'valid',
          ({ message }) => (/revoked/.test(message) ? 'revoked' : message),
        );
        const { verdict, checks } = await verify(token, { resolver });
        expect(checks.at(-1).status ?? verdict).toBe(theirs);
        return theirs;
      }),
    );
  expect(await states()).toEqual(['valid', 'valid', 'valid']);
  await write([a, b]);
  expect(await states()).toEqual(['revoked', 'revoked', 'valid']);
  await write([], [a]);
  expect(await states()).toEqual(['valid', 'revoked', 'valid']);
});

test('a held credential shows as revoked, also once the ledger is out of reach', async () => {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  const write = (revoke) =>
    wallet.writes.quoteAndConfirm({ kind: 'revocation', identityId, revoke, restore: [] });
  await write([]);
  const order = { format: 'dc+sd-jwt', type: 'Pass', subject: did, claims: {} };
  const { id } = await wallet.credentials.store(await wallet.issuer.issue('x', did, order));
  const standing = async () => (await wallet.credentials.detail(id)).card.standing;

  await write([(await wallet.issuer.register(did))[0].index]);
  expect(await standing()).toBe('valid');
  wallet.time.offset += 7 * 3_600_000;
  await wallet.credentials.recheckStale();
  expect(await standing()).toBe('revoked');

  await wallet.networks.replace([]);
  await wallet.credentials.recheck(id);
  expect(await standing()).toBe('revoked');
});

test('domain linkage holds both ways with the official library', async () => {
  const web = fakeWeb();
  const fetch = (url, init) => (url.startsWith('https:') ? web.fetch : loopbackFetch)(url, init);
  const wallet = await fundedWallet(node, { fetch });
  const { did } = await publishIdentity(wallet);
  await wallet.updateIdentity(did).createService(service('shop')).apply();
  const origin = 'https://shop.example';
  const serve = (at, page) => (web.pages[`${at}/.well-known/did-configuration.json`] = page);
  const context = await wallet.trust.verifyContext();

  serve(origin, '<!doctype html>');
  expect(await linkageOfIssuer(did, context)).toEqual({ state: 'none' });
  serve(origin, () => new Response('', { status: 503 }));
  expect(await linkageOfSite(origin, context)).toMatchObject({ state: 'unknown' });

  const ours = await wallet.issuer.domainConfiguration(did, origin);
  serve(origin, ours);
  serve('https://copycat.example', ours);
  expect(await linkageOfIssuer(did, context)).toEqual({ state: 'linked', names: [origin] });
  expect(await linkageOfSite('https://copycat.example', context)).toEqual({ state: 'none' });

  const validateAt = async (at) =>
    new iota.JwtDomainLinkageValidator(new iota.EdDSAJwsVerifier()).validateLinkage(
      await oracle.resolveDocument(did),
      iota.DomainLinkageConfiguration.fromJSON(ours),
      at,
      new iota.JwtCredentialValidationOptions(),
    );
  await expect(validateAt(origin)).resolves.toBeUndefined();
  await expect(validateAt('https://copycat.example')).rejects.toThrow();

  const actor = await oracle.actor();
  const document = await oracle.resolveDocument(await actor.createDid());
  const credential = iota.Credential.createDomainLinkageCredential({
    issuer: document.id(),
    origin: 'https://theirs.example',
    expirationDate: iota.Timestamp.parse('2099-01-01T00:00:00Z'),
  });
  const jwt = await document.createCredentialJwt(
    actor.storage,
    SIGNING_FRAGMENT,
    credential,
    new iota.JwsSignatureOptions(),
  );
  serve('https://theirs.example', new iota.DomainLinkageConfiguration([jwt]).toJSON());
  expect(await linkageOfSite('https://theirs.example', await wallet.trust.verifyContext())).toEqual(
    {
      state: 'linked',
      names: [document.id().toString()],
    },
  );
});
