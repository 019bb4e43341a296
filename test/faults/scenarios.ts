import { expect } from 'vitest';
import { newPhrase } from '../../src/keys/phrase.ts';
import { networkIdOf } from '../../src/methods/networks.ts';
import { importCredentials } from '../../src/wallet/credentials/imports.ts';
import { issueJwt, newIssuer } from '../support/issuer.ts';
import { newWallet, PASSWORD, publishIdentity } from '../support/wallet.ts';
import { NOVA, NOVA_STRANGER, REBASED, STARDUST, STRANGER, TANGLE } from './ledgers.ts';

const NEXT_PASSWORD = 'mosaics in the sand';
const PHRASE = newPhrase();
const CREDENTIALS = await Promise.all([1, 2, 3].map(() => issueJwt(newIssuer())));

async function setUp(wallet, { networks }) {
  await wallet.networks.replace(networks);
  await wallet.setUp(PASSWORD, PHRASE);
}

/** Returns the id of the world's DID method. */
async function fund(wallet, { ledger, node }) {
  const methodId = networkIdOf(node.network);
  if (ledger === TANGLE) return methodId;
  node.fund((await wallet.funds.overview(methodId)).accounts[0].address, ledger.grant);
  return methodId;
}

async function setUpFunded(wallet, world) {
  await setUp(wallet, world);
  return fund(wallet, world);
}

/** With an inserted key, which nothing but the file can bring back. */
async function backupOfUsedWallet(world) {
  const wallet = await newWallet({ networks: world.networks });
  const { identityId } = await publishIdentity(wallet, 'Work', await fund(wallet, world));
  await wallet.drafts.addKey(identityId, {
    fragment: 'inserted',
    curve: 'Ed25519',
    relationships: ['authentication'],
    privateKey: '11'.repeat(32),
  });
  await wallet.credentials.store(CREDENTIALS[0]);
  await wallet.catchUp();
  return wallet.backups.create(PASSWORD);
}

const write = (intent) => (wallet) => wallet.writes.quoteAndConfirm(intent);
const importing = (items) => (wallet) => importCredentials(wallet.credentials, items.join('\n'));

const publishing = (ledger) => ({
  ledger,
  async prepare(wallet, world) {
    const methodId = await setUpFunded(wallet, world);
    const identityId = await wallet.identities.create({ name: 'Work', methodId });
    return { steps: [write({ kind: 'publish', identityId })] };
  },
  ledgerWrites: 1,
  result: { identities: [{ state: 'active', unpublishedSteps: 0, publishedKeys: ['key-1'] }] },
});

const rotating = (ledger) => ({
  ledger,
  async prepare(wallet, world) {
    const { identityId } = await publishIdentity(wallet, 'Work', await setUpFunded(wallet, world));
    const draft = (worker) => worker.drafts.rotateKey(identityId, 'key-1');
    return { steps: [draft, write({ kind: 'publish', identityId })] };
  },
  ledgerWrites: 1,
  result: { identities: [{ unpublishedSteps: 0, publishedKeys: ['key-2'] }] },
});

/**
 * `prepare` sets the scene and returns the `steps` of the action, each of which must happen whole
 * or not at all. `result` is part of the state at the end.
 */
export const SCENARIOS = {
  'setting up a wallet': {
    prepare: (_, world) => ({ steps: [(wallet) => setUp(wallet, world)] }),
    result: { phrases: [PHRASE], accounts: ['Main account'], networks: [] },
  },
  'creating a did:key': {
    async prepare(wallet, world) {
      await setUp(wallet, world);
      return { steps: [(worker) => worker.identities.create({ name: 'Own', methodId: 'key' })] };
    },
    result: { identities: [{ name: 'Own', state: 'active' }] },
  },
  'creating a ledger identity': {
    ledger: REBASED,
    async prepare(wallet, world) {
      const methodId = await setUpFunded(wallet, world);
      return { steps: [(worker) => worker.identities.create({ name: 'Work', methodId })] };
    },
    result: { identities: [{ state: 'unpublished', unpublishedSteps: 1 }] },
  },
  'publishing on Rebased': publishing(REBASED),
  'publishing on the Tangle': publishing(TANGLE),
  'publishing on Stardust': publishing(STARDUST),
  'rotating a key on Rebased': rotating(REBASED),
  'rotating a key on the Tangle': rotating(TANGLE),
  'handing over': {
    ledger: REBASED,
    async prepare(wallet, world) {
      const methodId = await setUpFunded(wallet, world);
      const { identityId } = await publishIdentity(wallet, 'Work', methodId);
      const [own] = (await wallet.views.detail(identityId)).control.controllers;
      const change = { add: [{ address: STRANGER, weight: 1 }], remove: [own.id], reweigh: [] };
      return { steps: [write({ kind: 'changeControl', identityId, change })] };
    },
    ledgerWrites: 1,
    result: { identities: [{ controllers: [STRANGER] }] },
  },
  'sending funds': {
    ledger: REBASED,
    async prepare(wallet, world) {
      const methodId = await setUpFunded(wallet, world);
      return {
        steps: [
          write({ kind: 'send', networkId: methodId, account: 0, to: STRANGER, amount: '5' }),
        ],
      };
    },
    ledgerWrites: 1,
    result: { ledger: { paid: '5' } },
  },
  'sending funds on IOTA 2.0': {
    ledger: NOVA,
    async prepare(wallet, world) {
      const methodId = await setUpFunded(wallet, world);
      const payment = { networkId: methodId, account: 0, to: NOVA_STRANGER, amount: '50000' };
      return { steps: [write({ kind: 'send', ...payment })] };
    },
    ledgerWrites: 1,
    result: { activity: [expect.stringContaining('Sent 0.05 NOVA')] },
  },
  'importing credentials': {
    async prepare(wallet, world) {
      await setUp(wallet, world);
      return { steps: [importing(CREDENTIALS.slice(0, 1)), importing(CREDENTIALS)] };
    },
    result: { credentials: CREDENTIALS.toSorted() },
  },
  'restoring into an empty wallet': {
    ledger: REBASED,
    async prepare(_, world) {
      const backup = await backupOfUsedWallet(world);
      return { steps: [(wallet) => wallet.restore(backup, PASSWORD)] };
    },
    result: { identities: [{ name: 'Work', unpublishedSteps: 1 }], credentials: [CREDENTIALS[0]] },
  },
  'merging a backup': {
    ledger: REBASED,
    async prepare(wallet, world) {
      await setUp(wallet, world);
      await wallet.identities.create({ name: 'Own', methodId: 'key' });
      await wallet.credentials.store(CREDENTIALS[1]);
      const backup = await backupOfUsedWallet(world);
      return { steps: [(worker) => worker.restore(backup, PASSWORD)] };
    },
    result: {
      identities: [{ name: 'Own' }, { name: 'Work', unpublishedSteps: 1 }],
      credentials: CREDENTIALS.slice(0, 2).sort(),
    },
  },
  'changing the password': {
    async prepare(wallet, world) {
      await setUp(wallet, world);
      await wallet.identities.create({ name: 'Own', methodId: 'key' });
      world.passwords.push(NEXT_PASSWORD);
      return { steps: [(worker) => worker.changePassword(PASSWORD, NEXT_PASSWORD)] };
    },
    result: { password: NEXT_PASSWORD },
  },
};
