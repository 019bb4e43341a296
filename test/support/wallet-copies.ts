import { expect } from 'vitest';
import { MemorySessionStore, MemoryStore } from '../../src/vault/memory-store.ts';
import { keyIdsIn } from '../../src/wallet/identities/used-keys.ts';
import { Wallet } from '../../src/wallet/wallet.ts';
import { PASSWORD } from './wallet.ts';

function browserLike({ options }, entriesOf) {
  return new Wallet({
    ...options,
    store: new MemoryStore(entriesOf(options.store)),
    secondStore: new MemoryStore(entriesOf(options.secondStore)),
    sessionStore: new MemorySessionStore(),
  });
}

/** A second wallet, from a backup that is made now. */
export async function restoredCopy(wallet) {
  const copy = browserLike(wallet, () => new Map());
  await copy.restore(await wallet.backups.create(PASSWORD), PASSWORD);
  return copy;
}

/** A second wallet, as when a browser's profile is copied. */
export async function clonedCopy(wallet) {
  const copy = browserLike(wallet, ({ entries }) => new Map(entries));
  await copy.unlock(PASSWORD);
  return copy;
}

export async function search(wallet, methodId) {
  let state = await wallet.recovery.step(methodId);
  while (state.next < state.end) state = await wallet.recovery.step(methodId, state);
  return state.found;
}

export async function publish(wallet, identityId, kind = 'publish') {
  const { outcome } = await wallet.writes.quoteAndConfirm({ kind, identityId });
  expect(outcome).toMatchObject({ status: 'confirmed' });
  return outcome.did;
}

/** Of the published document, without the keys that stand for a did:ethr's owner. */
export async function publishedKeyIds(wallet, identityId) {
  const { published } = await wallet.views.detail(identityId);
  const verificationMethod = published.verificationMethod.filter(
    ({ id }) => !id.includes('#controller'),
  );
  return keyIdsIn({ id: published.id, verificationMethod });
}

export const newestKey = async (wallet, identityId) =>
  (await wallet.views.detail(identityId)).keys.at(-1);

/** Rotates the newest key and publishes that. Returns the ids of the keys that are then listed. */
export async function rotate(wallet, identityId) {
  await wallet.drafts.rotateKey(identityId, (await newestKey(wallet, identityId)).fragment);
  await publish(wallet, identityId);
  return publishedKeyIds(wallet, identityId);
}

export const signingKey = (fragment, more = {}) => ({
  fragment,
  curve: 'Ed25519',
  relationships: ['authentication', 'assertionMethod'],
  ...more,
});
