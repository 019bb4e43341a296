import { afterAll, describe, expect, test, vi } from 'vitest';
import { frozenRelease } from '../../../test/fixtures/releases/frozen.ts';
import {
  newestKey,
  publish,
  publishedKeyIds,
  restoredCopy,
  rotate,
  search,
  signingKey,
} from '../../../test/support/wallet-copies.ts';
import { newIssuer } from '../../../test/support/issuer.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { fakeWeb } from '../../../test/support/web.ts';
import { startChrysalisNode } from '../../../tools/sandbox/chrysalis/index.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { startStardustNode } from '../../../tools/sandbox/stardust/index.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { keyIdsIn } from './used-keys.ts';

vi.setConfig({ testTimeout: 120_000 });

const nodes = {
  rebased: await startRebasedNode(),
  stardust: await startStardustNode(),
  tangle: await startChrysalisNode(),
  ethr: await startEthrNode(),
};
afterAll(() => Promise.all(Object.values(nodes).map((node) => node.close())));

const draftedKeyIds = async (wallet, id) => keyIdsIn((await wallet.views.detail(id)).document);

describe.each(Object.keys(nodes))('on %s', (name) => {
  const { network } = nodes[name];
  const methodId = networkIdOf(network);
  const walletOf = (phrase) => newWallet({ networks: [network], phrase });

  /** Publishes an identity with one key that the wallet made. */
  async function create(wallet) {
    const id = await wallet.identities.create({ name: 'Work', methodId });
    for (const { address } of await wallet.accounts.on(await wallet.networks.findLedger(methodId)))
      await nodes[name].fund(address, 10n ** (name === 'ethr' ? 18n : 10n));
    if (name === 'ethr') await wallet.drafts.addKey(id, signingKey('key-1'));
    return { id, did: await publish(wallet, id), keyIds: await publishedKeyIds(wallet, id) };
  }

  test('an old backup finds the current key by itself, and rotates to an unseen one', async () => {
    const wallet = await walletOf();
    const { id, keyIds } = await create(wallet);
    const copy = await restoredCopy(wallet);
    keyIds.push(...(await rotate(wallet, id)), ...(await rotate(wallet, id)));

    await copy.identities.refresh(id);
    expect(await newestKey(copy, id)).toMatchObject({ origin: 'derived' });
    keyIds.push(...(await rotate(copy, id)));
    expect(new Set(keyIds).size).toBe(4);
  });

  test('the phrase alone gives unseen keys before a search, and finds them all with one', async () => {
    const lost = await walletOf();
    const old = await create(lost);
    const keyIds = [...old.keyIds, ...(await rotate(lost, old.id))];

    const unsearched = await walletOf(lost.phrase);
    const fresh = await create(unsearched);
    keyIds.push(...fresh.keyIds, ...(await rotate(unsearched, fresh.id)));
    expect(fresh.did).not.toBe(old.did);

    const searched = await walletOf(lost.phrase);
    expect((await search(searched, methodId)).sort()).toEqual([old.did, fresh.did].sort());
    for (const keyId of keyIds)
      expect(await new VaultKeyStorage(searched.vault).originOf(keyId)).toBe('derived');
    for (const { id } of await searched.views.list()) {
      expect(await newestKey(searched, id)).toMatchObject({ origin: 'derived' });
      keyIds.push(...(await rotate(searched, id)));
    }
    keyIds.push(...(await create(searched)).keyIds);
    expect(new Set(keyIds).size).toBe(7);
  });

  test("a merged backup's phrase gives its later keys, even ones that were ruled out", async () => {
    const other = await walletOf();
    const { id, did } = await create(other);
    const backup = await other.backups.create(PASSWORD);
    await rotate(other, id);

    const wallet = await walletOf();
    const watched = await wallet.identities.watch(did);
    expect((await newestKey(wallet, watched)).origin).toBeUndefined();
    await wallet.restore(backup, PASSWORD);
    await wallet.identities.findKeys();
    expect(await newestKey(wallet, watched)).toMatchObject({ origin: 'inserted' });
  });

  test('a merge leaves out a drafted key that the lost copy published and retired', async () => {
    const lost = await walletOf();
    const { id, did } = await create(lost);
    await lost.drafts.rotateKey(id, (await newestKey(lost, id)).fragment);
    const backup = await lost.backups.create(PASSWORD);
    await publish(lost, id);
    await rotate(lost, id);

    const wallet = await walletOf(lost.phrase);
    await search(wallet, methodId);
    await wallet.restore(backup, PASSWORD);
    expect(await wallet.views.list()).toMatchObject([{ did, unpublishedSteps: 0 }]);
  });

  test("someone else's key is looked for once", async () => {
    const wallet = await walletOf();
    const { id, did } = await create(wallet);
    await wallet
      .updateIdentity(did)
      .createMethod({
        fragment: 'theirs',
        publicKeyJwk: newIssuer().publicJwk,
        relationships: ['authentication'],
      })
      .apply();

    const recover = vi.spyOn(VaultKeyStorage.prototype, 'recover');
    await wallet.identities.refresh(id);
    recover.mockClear();
    await wallet.restarted().identities.refresh(id);
    const sought = recover.mock.calls.flat(2);
    recover.mockRestore();
    expect(sought).toEqual([]);
    expect((await newestKey(wallet, id)).origin).toBeUndefined();
  });
});

describe('on a website', () => {
  const PAGE = 'https://me.example/.well-known/did.json';
  const wanted = { name: 'Site', methodId: 'web', address: 'me.example' };

  async function hosted() {
    const web = fakeWeb();
    const wallet = await newWallet({ fetch: web.fetch });
    const id = await wallet.identities.create(wanted);
    async function upload() {
      web.pages[PAGE] = (await wallet.views.detail(id)).document;
      await wallet.identities.refresh(id);
      return keyIdsIn(web.pages[PAGE]);
    }
    return { web, wallet, id, upload };
  }

  test('a backup and the phrase alone find the served key, and make unseen ones', async () => {
    const { web, wallet, id, upload } = await hosted();
    const keyIds = await upload();
    const copy = await restoredCopy(wallet);
    await wallet.drafts.rotateKey(id, 'key-1');
    keyIds.push(...(await upload()));

    await copy.identities.refresh(id);
    expect(await newestKey(copy, id)).toMatchObject({ fragment: 'key-2', origin: 'derived' });
    await copy.drafts.rotateKey(id, 'key-2');
    keyIds.push(...(await draftedKeyIds(copy, id)));

    const fromPhrase = await newWallet({ fetch: web.fetch, phrase: wallet.phrase });
    const elsewhere = await fromPhrase.identities.create({ ...wanted, address: 'other.example' });
    keyIds.push(...(await draftedKeyIds(fromPhrase, elsewhere)));
    const found = await fromPhrase.identities.watch('did:web:me.example');
    expect(await fromPhrase.views.detail(found)).toMatchObject({ watched: false, canSignIn: true });
    expect(new Set(keyIds).size).toBe(4);
  });

  test('a restored draft is done once its key is served, and never brings it back', async () => {
    const { wallet, id, upload } = await hosted();
    const [early, late] = [await restoredCopy(wallet), await restoredCopy(wallet)];

    const [first] = await upload();
    await early.identities.refresh(id);
    expect(await early.views.detail(id)).toMatchObject({ steps: [], canSignIn: true });

    await wallet.drafts.rotateKey(id, 'key-1');
    await upload();
    await late.identities.refresh(id);
    expect(await draftedKeyIds(late, id)).not.toContain(first);
  });

  test('a file that is made without the site is marked as one from memory', async () => {
    const { web, wallet, id, upload } = await hosted();
    const hostingIn = async (it) => (await it.views.detail(id)).hosting;
    expect(await hostingIn(wallet)).toMatchObject({ isFromMemory: false });
    const [retired] = await upload();
    expect(await hostingIn(wallet)).toMatchObject({ isFromMemory: false });
    const copy = await restoredCopy(wallet);
    await wallet.drafts.rotateKey(id, 'key-1');
    await upload();

    delete web.pages[PAGE];
    await copy.identities.refresh(id);
    expect(await draftedKeyIds(copy, id)).toEqual([retired]);
    expect(await hostingIn(copy)).toMatchObject({ isFromMemory: true });
  });
});

test.each([
  ['jwk', true],
  ['key', false],
])("a new did:%s is no old one's, and the phrase brings it back: %s", async (methodId, isBack) => {
  async function create(wallet) {
    const detail = await wallet.views.detail(
      await wallet.identities.create({ name: 'Me', methodId }),
    );
    expect(detail).toMatchObject({ canSignIn: true, method: { needsBackup: !isBack } });
    return detail;
  }
  const lost = await newWallet();
  const copy = await restoredCopy(lost);
  const fromPhrase = await newWallet({ phrase: lost.phrase });
  const made = [await create(lost), await create(copy), await create(fromPhrase)];
  expect(new Set(keyIdsIn(...made.map(({ document }) => document))).size).toBe(3);

  const id = await fromPhrase.identities.watch(made[0].did);
  expect(await fromPhrase.views.detail(id)).toMatchObject({ canSignIn: isBack, watched: !isBack });
  expect(await (await restoredCopy(lost)).views.list()).toMatchObject([{ canSignIn: true }]);
});

describe('the numbered keys of release 0.1.0', () => {
  const release = frozenRelease('0.1.0');
  const { identities, phrases } = release.facts;

  test('come back from the phrase by looking up each DID, without a search', async () => {
    const { networks, fetch } = await release.startSandbox();
    const wallet = await newWallet({ networks, fetch, phrase: phrases.own });
    const stored = release.browser();
    await stored.unlock(PASSWORD);

    const origins = async (of, id) =>
      (await of.views.detail(id)).keys.filter(({ origin }) => origin === 'derived');
    const kinds = new Set();
    for (const { id, did, canSignIn, method } of await stored.views.list()) {
      const { published } = await stored.views.detail(id);
      if (!canSignIn || (await origins(stored, id)).length === 0) continue;
      const found = await wallet.identities.watch(did);
      expect((await wallet.views.detail(found)).published).toEqual(published);
      expect(await wallet.views.detail(found), did).toMatchObject({ canSignIn: true });
      kinds.add(method.ledger?.kind ?? method.id);
    }
    expect([...kinds].sort()).toEqual([
      'chrysalis',
      'ethr',
      'jwk',
      'key',
      'rebased',
      'stardust',
      'web',
    ]);
  });

  test('are found as a document is read, by a wallet that lacks them', async () => {
    const { fetch } = await release.startSandbox();
    const wallet = release.browser({ fetch });
    await wallet.unlock(PASSWORD);
    const ids = ['Rebased', 'Tangle', 'Stardust', 'Ethereum'].map(
      (it) => identities[it].identityId,
    );
    const derivedKeys = async (id) =>
      (await wallet.views.detail(id)).keys.filter(({ origin }) => origin === 'derived');
    for (const id of ids) await wallet.vault.transact((tx) => tx.delete({ name: 'drafts' }, id));
    const before = await Promise.all(ids.map(derivedKeys));

    const records = await wallet.vault.everything();
    await wallet.vault.transact(async (tx) => {
      for (const { collection, id, record } of records)
        if (collection === 'keys' && record.path?.startsWith("m/7447'/0'"))
          tx.delete({ name: 'keys' }, id);
      tx.put({ name: 'root' }, '', { ...(await tx.get({ name: 'root' }, '')), nextKeyIndex: 0 });
    });
    for (const [index, id] of ids.entries()) {
      expect(await derivedKeys(id)).not.toEqual(before[index]);
      await wallet.identities.refresh(id);
      expect(await derivedKeys(id)).toEqual(before[index]);
    }
  });

  test('give way to fresh ones where a draft has not published them', async () => {
    const { fetch } = await release.startSandbox();
    const wallet = release.browser({ fetch });
    await wallet.unlock(PASSWORD);
    const { identityId } = identities.Stardust;
    const drafted = (await draftedKeyIds(wallet, identityId)).at(-1);

    await wallet.outbox.resume();
    await publish(wallet, identityId);
    expect(await publishedKeyIds(wallet, identityId)).not.toContain(drafted);
    expect(await newestKey(wallet, identityId)).toMatchObject({
      fragment: 'key-4',
      origin: 'derived',
    });
  });
});
