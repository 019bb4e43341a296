import { afterAll, describe, expect, test, vi } from 'vitest';
import { loopbackFetch } from '../../../test/support/loopback.ts';
import {
  clonedCopy,
  newestKey,
  publish,
  publishedKeyIds,
  restoredCopy,
  rotate,
  search,
  signingKey,
} from '../../../test/support/wallet-copies.ts';
import {
  coded,
  fundedWallet,
  newWallet,
  PASSWORD,
  publishIdentity,
} from '../../../test/support/wallet.ts';
import { startChrysalisNode } from '../../../tools/sandbox/chrysalis/index.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import * as history from '../../methods/iota/rebased/history.ts';
import { networkIdOf } from '../../methods/networks.ts';
import { readBackup, writeBackup } from '../../vault/backup-file.ts';
import { renewRestoredKeys } from '../identities/draft-keys.ts';
import { keyIdsIn } from '../identities/used-keys.ts';
import { MIGRATIONS } from '../storage/migrations.ts';

vi.setConfig({ testTimeout: 120_000 });

const [node, tangle] = [await startRebasedNode(), await startChrysalisNode()];
afterAll(() => Promise.all([node.close(), tangle.close()]));

const USED = coded('conflict', 'in use or has been before');
const pasted = (fragment) => signingKey(fragment, { privateKey: '42'.repeat(32) });
const draftedKeyIds = async (wallet, id) => keyIdsIn((await wallet.views.detail(id)).document);

const pruneHistory = () =>
  vi.spyOn(history, 'historyOf').mockResolvedValue({ versions: [], partial: true });

async function remove(wallet, id, fragment) {
  await wallet.drafts.enqueue(id, [{ kind: 'deleteMethod', fragment }]);
  await publish(wallet, id);
}

describe('a draft that another copy has published', () => {
  test.each([
    ['backup', restoredCopy],
    ['copied profile', clonedCopy],
  ])('gets a fresh key in a %s', async (_, copyOf) => {
    const wallet = await fundedWallet(node);
    const id = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
    const beforeCreation = await copyOf(wallet);
    await publish(wallet, id);
    const seen = await publishedKeyIds(wallet, id);

    await wallet.drafts.addKey(id, signingKey('extra'));
    const beforeAdding = await copyOf(wallet);
    await publish(wallet, id);
    seen.push((await publishedKeyIds(wallet, id)).at(-1));
    await remove(wallet, id, 'extra');
    seen.push(...(await rotate(wallet, id)));

    for (const copy of [beforeCreation, beforeAdding]) {
      await publish(copy, id);
      seen.push((await publishedKeyIds(copy, id)).at(-1));
      expect(await newestKey(copy, id)).toMatchObject({ origin: 'derived' });
    }
    expect(new Set(seen).size).toBe(5);
  });

  test("needs no history when the backup's keys are renewed, and keeps a pasted key", async () => {
    const wallet = await fundedWallet(node);
    const id = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
    await wallet.drafts.addKey(id, pasted('pasted'));
    const [made, given] = await draftedKeyIds(wallet, id);

    const backup = await readBackup(await wallet.backups.create(PASSWORD), PASSWORD, MIGRATIONS);
    await renewRestoredKeys(backup);
    const other = await newWallet({ networks: [node.network] });
    await other.restore(await writeBackup(backup.all(), PASSWORD, wallet.vault), PASSWORD);

    pruneHistory();
    await publish(other, id);
    expect(await publishedKeyIds(other, id)).toEqual([expect.not.stringContaining(made), given]);
    expect((await other.views.detail(id)).keys.every(({ origin }) => origin)).toBe(true);
  });
});

test('a key that was signed into a stopped write is not signed into another', async () => {
  let isCut = true;
  const fetch = (url, init) =>
    isCut && init?.body?.includes('iota_executeTransactionBlock')
      ? Promise.reject(new TypeError('Offline'))
      : loopbackFetch(url, init);
  const wallet = await fundedWallet(node, { fetch });
  const identityId = await wallet.identities.create({ name: 'Work', methodId: wallet.methodId });
  const signed = await draftedKeyIds(wallet, identityId);

  const { id } = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
  expect(await draftedKeyIds(wallet, identityId)).toEqual(signed);
  await wallet.outbox.stop(id);
  isCut = false;

  const { effect } = await wallet.writes.quote({ kind: 'publish', identityId });
  expect(keyIdsIn(effect.document)).toEqual([expect.not.stringContaining(signed[0])]);
});

describe('a pasted key', () => {
  test('is refused while drafted or published, and after that, but not after a discard', async () => {
    const wallet = await fundedWallet(node);
    const [{ identityId: first }, { identityId: second }] = [
      await publishIdentity(wallet),
      await publishIdentity(wallet),
    ];
    async function expectRefused() {
      await expect(wallet.drafts.addKey(second, pasted('again'))).rejects.toMatchObject(USED);
    }
    await wallet.drafts.addKey(first, pasted('pasted'));
    await wallet.drafts.discard(first);
    await wallet.drafts.addKey(first, pasted('pasted'));
    await expectRefused();
    await publish(wallet, first);
    await expectRefused();
    await remove(wallet, first, 'pasted');
    await expectRefused();
    await wallet.removeIdentity(first);
    await expectRefused();
  });

  test('is refused at the review when only the ledger knows its past', async () => {
    const wallet = await fundedWallet(node);
    const { identityId } = await publishIdentity(wallet);
    const copy = await restoredCopy(wallet);
    await wallet.drafts.addKey(identityId, pasted('pasted'));
    await publish(wallet, identityId);
    await remove(wallet, identityId, 'pasted');

    const fresh = await copy.identities.create({ name: 'New', methodId: wallet.methodId });
    for (const id of [identityId, fresh]) {
      await copy.drafts.addKey(id, pasted('again'));
      await expect(publish(copy, id)).rejects.toMatchObject(USED);
      await copy.drafts.discard(id);
    }
  });
});

test('a program cannot add a retired key', async () => {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  const { publicKeyJwk } = (await newestKey(wallet, identityId)).method;
  await rotate(wallet, identityId);
  const update = { fragment: 'back', publicKeyJwk, relationships: [] };
  await expect(wallet.updateIdentity(did).createMethod(update).apply()).rejects.toMatchObject(USED);
});

test('a proposal that is older than a rotation cannot undo it', async () => {
  const [wallet, partner] = [await fundedWallet(node), await fundedWallet(node)];
  const { identityId, did } = await publishIdentity(wallet);
  const change = {
    threshold: 2,
    add: [{ address: partner.address, weight: 1 }],
    remove: [],
    reweigh: [],
  };
  await wallet.writes.quoteAndConfirm({ kind: 'changeControl', identityId, change });
  const theirs = await partner.identities.watch(did);

  const proposals = async () => (await wallet.views.detail(identityId)).control.proposals;
  const approve = ({ id }) => ({
    kind: 'proposal',
    identityId: theirs,
    proposalId: id,
    act: 'approve',
  });
  await wallet
    .updateIdentity(did)
    .setAlsoKnownAs({ alsoKnownAs: ['https://me.example/'] })
    .apply();
  const [early] = await proposals();
  await rotate(wallet, identityId);
  const rotation = approve((await proposals()).find(({ id }) => id !== early.id));
  await partner.writes.quoteAndConfirm(rotation);
  await wallet.identities.refresh(identityId);
  if ((await proposals()).length > 1)
    await partner.writes.quoteAndConfirm({ ...rotation, act: 'execute' });

  await expect(partner.writes.quote(approve(early))).rejects.toMatchObject(USED);
});

describe('reactivation', () => {
  async function deactivatedAfterRotation() {
    const wallet = await fundedWallet(node);
    const { identityId: id } = await publishIdentity(wallet);
    const retired = await publishedKeyIds(wallet, id);
    const copy = await restoredCopy(wallet);
    const last = await rotate(wallet, id);
    await publish(wallet, id, 'deactivate');
    return { wallet, copy, id, retired, last };
  }

  test.each(['history', 'own knowledge'])('brings back the last keys by its %s', async (how) => {
    const { wallet, copy, id, last } = await deactivatedAfterRotation();
    if (how !== 'history') pruneHistory();
    const actor = how === 'history' ? copy : wallet;
    await publish(actor, id, 'reactivate');
    expect(await publishedKeyIds(actor, id)).toEqual(last);
    expect((await actor.views.detail(id)).canSignIn).toBe(true);
  });

  test('replaces the keys of a document that may be out of date, and says so', async () => {
    const { copy, id, retired } = await deactivatedAfterRotation();
    pruneHistory();
    const { price } = await copy.writes.quote({ kind: 'reactivate', identityId: id });
    expect(price.warning).toContain('Yours are replaced');
    await publish(copy, id, 'reactivate');
    expect(await publishedKeyIds(copy, id)).toEqual([expect.not.stringContaining(retired[0])]);
    expect((await copy.views.detail(id)).canSignIn).toBe(true);
  });
});

describe('the first key of a Tangle DID', () => {
  const methodId = networkIdOf(tangle.network);
  const walletOf = (phrase) => newWallet({ networks: [tangle.network], phrase });

  test('moves on when another copy takes it between the review and the confirmation', async () => {
    const wallet = await walletOf();
    const identityId = await wallet.identities.create({ name: 'Work', methodId });
    const intent = { kind: 'publish', identityId };
    const { fingerprint } = await wallet.writes.quote(intent);
    const { did } = await publishIdentity(await walletOf(wallet.phrase), 'Other', methodId);

    const terms = { writeId: 'write', fingerprint, costLimit: '0', sponsored: false };
    await expect(wallet.writes.confirm(intent, terms)).rejects.toMatchObject(
      coded('conflict', 'Review it again'),
    );
    expect(await publish(wallet, identityId)).not.toBe(did);
  });

  test('is the one that controls it, and is never published in another place', async () => {
    const wallet = await walletOf();
    const id = await wallet.identities.create({ name: 'Work', methodId });
    await wallet.writes.quote({ kind: 'publish', identityId: id });
    const relationships = ['capabilityInvocation'];
    await wallet.drafts.addKey(id, signingKey('control', { relationships }));
    await wallet.drafts.enqueue(id, [
      { kind: 'detachRelationships', fragment: 'key-1', relationships },
    ]);
    const did = await publish(wallet, id);

    const copy = await walletOf(wallet.phrase);
    const next = await publishIdentity(copy, 'Next', methodId);
    const keyIds = [
      ...(await publishedKeyIds(wallet, id)),
      ...(await publishedKeyIds(copy, next.identityId)),
    ];
    expect(new Set(keyIds).size).toBe(3);
    expect(await search(copy, methodId)).toContain(did);
  });
});
