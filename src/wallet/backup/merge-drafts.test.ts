import { afterAll, describe, expect, test } from 'vitest';
import { backUp, copyOf, merge } from '../../../test/support/merging.ts';
import { fundedWallet, newWallet, publishIdentity, service } from '../../../test/support/wallet.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { KEY_IDS, KEYS } from '../../keys/vault-storage.ts';
import { DRAFTS } from '../identities/records.ts';
import { ALL_DECISIONS_NOTED, DECISIONS } from '../core/decisions.ts';

const node = await startRebasedNode();
afterAll(() => node.close());

describe('draft steps', () => {
  async function drafted() {
    const wallet = await fundedWallet(node);
    const { identityId, did } = await publishIdentity(wallet);
    await wallet.drafts.rotateKey(identityId, 'key-1');
    const stepsOf = async (it) => (await it.views.detail(identityId)).steps;
    const publish = (it) => it.writes.quoteAndConfirm({ kind: 'publish', identityId });
    return { wallet, identityId, did, stepsOf, publish, old: await backUp(wallet) };
  }

  test.each([
    ['published', ({ wallet, publish }) => publish(wallet)],
    ['discarded', ({ wallet, identityId }) => wallet.drafts.discard(identityId)],
    [
      'undone',
      async ({ wallet, identityId, stepsOf }) =>
        wallet.drafts.undo(identityId, (await stepsOf(wallet))[0].id),
    ],
  ])('that were %s leave both copies, and no key is lost', async (_, finish) => {
    const scene = await drafted();
    const { wallet, stepsOf, old } = scene;
    const other = await copyOf(wallet, { clock: Date.now });
    const keys = await wallet.vault.list(KEYS);
    await finish(scene);
    // A merge also brings the spare keys with which it renewed the backup's draft.
    const known = (await wallet.vault.everything()).map(({ id }) => id);
    const inUse = async () => (await wallet.vault.list(KEY_IDS)).filter((id) => known.includes(id));
    const bindings = (await inUse()).sort();
    expect(bindings).not.toEqual([]);

    await merge(wallet, old);
    await merge(other, await backUp(wallet));
    expect([await stepsOf(wallet), await stepsOf(other)]).toEqual([[], []]);
    expect((await inUse()).sort(), 'no retired key is in use').toEqual(bindings);
    for (const it of [wallet, other])
      expect(await it.vault.list(KEYS)).toEqual(expect.arrayContaining(keys));
  });

  test('that a lost copy published do not reach a wallet from the phrase', async () => {
    const { wallet, did, publish, old } = await drafted();
    await publish(wallet);
    const again = await newWallet({ networks: [node.network], phrase: wallet.phrase });
    const id = await again.identities.watch(did);
    await merge(again, old);
    expect(await again.views.detail(id)).toMatchObject({ steps: [], canSignIn: true });
  });

  test('that were added here stay when the other copy has published the identity', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'New', methodId: wallet.methodId });
    const other = await copyOf(wallet, { clock: Date.now });
    await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    await other.drafts.enqueue(identityId, [service('blog')]);

    const [ofWallet, ofOther] = [await backUp(wallet), await backUp(other)];
    await merge(other, ofWallet);
    await merge(wallet, ofOther);
    for (const it of [wallet, other])
      expect(await it.views.detail(identityId)).toMatchObject({
        changes: [{ part: 'service', name: 'blog' }],
        steps: [{ updates: [service('blog')] }],
      });
  });

  test('stay out when two wallets without notes may have published them', async () => {
    const { wallet, identityId, stepsOf, publish } = await drafted();
    const forget = () =>
      wallet.vault.transact((tx) =>
        Promise.all([tx.clear(DECISIONS), tx.clear(ALL_DECISIONS_NOTED)]),
      );
    await forget();
    const old = await backUp(wallet);
    await publish(wallet);
    await wallet.drafts.rotateKey(identityId, 'key-2');
    await publish(wallet);
    await forget();

    await merge(wallet, old);
    expect(await stepsOf(wallet)).toEqual([]);
  });

  test('do not bring back an identity that was published and then removed', async () => {
    const wallet = await fundedWallet(node);
    const identityId = await wallet.identities.create({ name: 'Brief', methodId: wallet.methodId });
    const old = await backUp(wallet);
    await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
    await wallet.removeIdentity(identityId);
    await merge(wallet, old);
    expect([await wallet.views.list(), await wallet.vault.list(DRAFTS)]).toEqual([[], []]);
  });

  test('of a removed identity stay out, but a key that was pasted into one comes', async () => {
    const { wallet, identityId } = await drafted();
    const other = await copyOf(wallet, { clock: Date.now });
    const pasted = {
      fragment: 'pasted',
      curve: 'Ed25519',
      relationships: [],
      privateKey: '42'.repeat(32),
    };
    await other.drafts.addKey(identityId, pasted);
    await other.drafts.enqueue(identityId, [service('blog')]);
    await wallet.removeIdentity(identityId);

    await merge(wallet, await backUp(other));
    expect(await wallet.vault.list(DRAFTS)).toEqual([]);
    expect(await wallet.vault.list(KEYS)).toEqual(
      expect.arrayContaining(await other.vault.list(KEYS)),
    );
  });
});
