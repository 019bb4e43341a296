import { expect, test } from 'vitest';
import { credentialHandlers } from '../../extension/background/site-handlers/credentials.ts';
import { verifySigned } from '../../src/credentials/verification/verify.ts';
import { methodInfo } from '../../src/wallet/identities/method-info.ts';
import { coded, newWallet, service } from '../support/wallet.ts';
import { fakeWeb } from '../support/web.ts';
import { FORMATS_WITH_TOYS } from './toy-format.ts';
import { METHODS_WITH_TOY } from './toy-method.ts';

const SITE = 'https://site.example';

test('a format and a hosted method from outside their lists are published, stored, matched and presented', async () => {
  const web = fakeWeb();
  const options = { formats: FORMATS_WITH_TOYS, methods: METHODS_WITH_TOY, fetch: web.fetch };
  const [wallet, verifier] = [await newWallet(options), await newWallet(options)];
  const verify = async (input, expected?) =>
    verifySigned(input, await verifier.trust.verifyContext(), expected);

  const offered = (await wallet.networks.methods()).all.map(methodInfo);
  expect(offered).toContainEqual(expect.objectContaining({ id: 'toy', lifecycle: 'hosted' }));
  const id = await wallet.identities.create({ name: 'Me', methodId: 'toy', address: 'me.example' });
  await expect(wallet.drafts.enqueue(id, [service('shop')])).rejects.toMatchObject(
    coded('invalid-update', 'no services'),
  );

  async function publish() {
    const { hosting } = await wallet.views.detail(id);
    expect(hosting).toMatchObject({ status: 'out-of-date', files: { length: 2 } });
    for (const { url, text } of hosting.files) web.pages[url] = text;
    await wallet.identities.refresh(id);
    const detail = await wallet.restarted().views.detail(id);
    expect(detail).toMatchObject({ state: 'active', steps: [], hosting: { status: 'published' } });
    return detail.did;
  }
  const did = await publish();
  expect(did).toBe('did:toy:me.example');

  const holderId = await wallet.identities.create({ name: 'Holder', methodId: 'key' });
  const { did: subject } = await wallet.views.detail(holderId);
  const order = { format: 'toy', type: 'Licence', subject, claims: { age: 30 } };
  const credential = await wallet.issuer.issue('1', did, order);
  const { id: credentialId } = await wallet.credentials.store(credential);
  expect(await wallet.credentials.list()).toMatchObject([{ issuer: did, standing: 'valid' }]);

  const meta = { doctype_value: 'Licence' };
  const query = { credentials: [{ id: 'it', format: 'toy', meta }] };
  const { parts } = await wallet.presentations.answer(await wallet.presentations.parseQuery(query));
  expect(parts[0].candidates).toHaveLength(1);

  const { vp_token } = await credentialHandlers(wallet).requestPresentation.carryOut(
    { origin: SITE, params: { query, nonce: 'n-1' } },
    { selection: [{ partId: 'it', credentialId, claims: [] }] },
  );
  expect(await verify(vp_token.it[0], { audience: `origin:${SITE}`, nonce: 'n-1' })).toMatchObject({
    verdict: 'valid',
    credentials: [{ issuer: did, content: { toy: { age: 30 } } }],
  });

  await wallet.drafts.rotateKey(id, 'key-1');
  await publish();
  expect((await verify(credential)).verdict, 'once its key is gone').toBe('invalid');
  const { token } = await wallet.sites.signIn(SITE, 'n-2', id);
  const signedIn = await verify(token, { audience: SITE, nonce: 'n-2' });
  expect(signedIn).toMatchObject({ verdict: 'valid', holder: did });

  const stranger = await newWallet({ fetch: web.fetch });
  await expect(stranger.identities.watch(did)).rejects.toMatchObject({
    code: 'method-not-supported',
    details: { method: 'toy' },
  });
});
