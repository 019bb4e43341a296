import { expect } from 'vitest';
import { newPhrase } from '../../src/keys/phrase.ts';
import { networkIdOf } from '../../src/methods/networks.ts';
import { MemorySessionStore, MemoryStore } from '../../src/vault/memory-store.ts';
import { Wallet } from '../../src/wallet/wallet.ts';
import { loopbackFetch } from './loopback.ts';

export const PASSWORD = 'tiles by the sea';
export const QUICK_KDF = { memoryKiB: 8, passes: 1 };

/** A wallet that is set up and knows only the given networks. Its clock can be moved on. */
export async function newWallet({ networks = [], phrase = newPhrase(), ...overrides } = {}) {
  const time = { offset: 0 };
  const options = {
    store: new MemoryStore(),
    secondStore: new MemoryStore(),
    sessionStore: new MemorySessionStore(),
    clock: () => Date.now() + time.offset,
    fetch: loopbackFetch,
    kdfCost: QUICK_KDF,
    ...overrides,
  };
  const wallet = new Wallet(options);
  await wallet.networks.replace(networks);
  await wallet.setUp(PASSWORD, phrase);
  await wallet.changeSettings({ autoLockMinutes: 24 * 60 });

  return Object.assign(wallet, {
    options,
    phrase,
    time,
    /** What a new worker would see: the same stores, and no memory. */
    restarted: () => new Wallet(options),
  });
}

export async function fundedWallet(node, options = {}) {
  const wallet = await newWallet({ networks: [node.network], ...options });
  const methodId = networkIdOf(node.network);
  const [{ address }] = (await wallet.funds.overview(methodId)).accounts;
  node.fund(address);
  return Object.assign(wallet, { methodId, address });
}

export async function publishIdentity(wallet, name = 'Work', methodId = wallet.methodId) {
  const identityId = await wallet.identities.create({ name, methodId });
  const { outcome } = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId });
  if (outcome?.status !== 'confirmed') throw new Error(`Not published: ${JSON.stringify(outcome)}`);
  return { identityId, did: outcome.did };
}

export const service = (fragment) => ({
  kind: 'createService',
  fragment,
  type: 'LinkedDomains',
  serviceEndpoint: `https://${fragment}.example/`,
});

export const fragments = (entries = []) =>
  entries.map((entry) => (entry.id ?? entry).split('#')[1]);

export const coded = (code, cause) => ({ code, message: expect.stringContaining(cause) });
