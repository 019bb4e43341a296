import { expect } from 'vitest';
import { toUtf8 } from '../../src/crypto/encoding.ts';
import { algorithmOf } from '../../src/crypto/jwt.ts';
import { verifySignature } from '../../src/crypto/verify.ts';
import { methodsOf } from '../../src/did/document.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { isKeyDid } from '../../src/did/single-key.ts';
import { KEYS, VaultKeyStorage } from '../../src/keys/vault-storage.ts';
import { createMethods } from '../../src/methods/index.ts';
import { MemorySessionStore, MemoryStore } from '../../src/vault/memory-store.ts';
import { ACCOUNTS } from '../../src/wallet/core/accounts.ts';
import { credentialIdOf } from '../../src/wallet/credentials/records.ts';
import { Keyring } from '../../src/wallet/identities/keyring.ts';
import { Wallet } from '../../src/wallet/wallet.ts';
import { fragments } from '../support/wallet.ts';
import { unlockWithAny } from './passwords.ts';

const MESSAGE = toUtf8('still mine');

/**
 * What the wallet and the ledger hold, without the ids and times that differ from run to run.
 * It also asserts what must be true of every state.
 */
export async function checkedStateOf(world) {
  const wallet = new Wallet(world.options);
  const ledger = await world.ledger?.tally(world.node);
  if ((await wallet.vault.status()) === 'new') return { ledger, keys: [] };

  const passwords = await unlockWithAny(world, wallet);
  expect(passwords, 'the passwords that work').toHaveLength(1);
  expect(await wallet.outbox.pending(), 'unfinished writes').toEqual([]);
  expect(await wallet.vault.health()).toEqual({ lost: 0, repaired: false });

  const keys = await keyIdsIn(wallet);
  expect(await keysInSecondCopy(world, passwords[0]), 'the second copy').toEqual(keys);

  const credentials = await wallet.credentials.export();
  expect(sorted(await wallet.credentials.list(), 'id'), 'the catalogue').toEqual(
    credentials.map(credentialIdOf).sort(),
  );

  const identities = await wallet.views.list();
  identities.sort((a, b) => a.name.localeCompare(b.name));
  return {
    ledger,
    password: passwords[0],
    keys,
    phrases: await new VaultKeyStorage(wallet.vault).phrases(),
    networks: await wallet.networks.list(),
    accounts: sorted(await wallet.vault.list(ACCOUNTS), 'name'),
    identities: await Promise.all(identities.map(({ id }) => identityState(world, wallet, id))),
    credentials: credentials.sort(),
    activity: sorted(await wallet.activity.search(), 'title'),
    notices: sorted(await wallet.notices.list(), 'text'),
  };
}

const sorted = (records, field) => records.map((record) => record[field]).sort();

async function keyIdsIn(wallet) {
  const records = await wallet.vault.everything();
  return sorted(
    records.filter(({ collection }) => collection === KEYS.name),
    'id',
  );
}

async function keysInSecondCopy({ options }, password) {
  const wallet = new Wallet({
    ...options,
    store: new MemoryStore(),
    secondStore: new MemoryStore(new Map(options.secondStore.entries)),
    sessionStore: new MemorySessionStore(),
  });
  await wallet.vault.unlock(password);
  return keyIdsIn(wallet);
}

async function identityState(world, wallet, id) {
  const { name, did, state, steps, keys, control, published } = await wallet.views.detail(id);
  if (did) {
    const methods = await createMethods(world.networks, world.options);
    const { document } = await methods.forDid(did).resolve(did);
    expect(published, 'the cached document').toEqual(document);
    for (const method of methodsOf(document)) await expectToSign(wallet, method);
  }
  for (const { method } of keys) await expectToSign(wallet, method);
  return {
    name,
    state,
    unpublishedSteps: steps.length,
    publishedKeys: published && !isKeyDid(did) ? fragments(methodsOf(published)) : [],
    controllers: control?.controllers.map(({ address }) => address),
  };
}

async function expectToSign(wallet, method) {
  const signer = await new Keyring(wallet.vault).signerOf(method);
  expect(signer, `the private key of ${method.id}`).toBeDefined();
  const signature = await signer.sign(MESSAGE);
  const key = publicKeyOf(method);
  expect(await verifySignature(algorithmOf(signer), key, MESSAGE, signature)).toBe(true);
}
