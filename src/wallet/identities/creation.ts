import { hasCode, TesseraError } from '../../base/errors.ts';
import { asList } from '../../base/json.ts';
import type { CurveName } from '../../crypto/curves.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import { keysOf } from '../../did/changes.ts';
import type { Did } from '../../did/did.ts';
import type { Relationship } from '../../did/document.ts';
import type { Ledger } from '../../did/ledger.ts';
import type { KeyLifecycle } from '../../did/lifecycle.ts';
import { controllingUseOf, type DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Transaction } from '../../vault/records.ts';
import { noteUnsaved } from '../core/backup-reminder.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from './chain-cache.ts';
import type { Drafts } from './drafts.ts';
import { Keyring } from './keyring.ts';
import { successorName } from './new-keys.ts';
import {
  CHAIN_STATES,
  findIdentity,
  IDENTITIES,
  type IdentityRecord,
  newRecord,
  REMOVED_DIDS,
} from './records.ts';

export interface NewIdentity {
  name: string;
  methodId: string;
  curve?: CurveName;
  account?: number;
  /** For a hosted document: the domain, perhaps with a port and a path. */
  address?: string;
}

const FIRST_KEY_USES: Relationship[] = ['authentication', 'assertionMethod'];

/** The ways in which an identity begins, by what its method declares. */
export class IdentityCreator {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly drafts: Drafts,
  ) {}

  async create(wanted: NewIdentity): Promise<string> {
    const { name, methodId, curve = 'Ed25519', account = 0, address = '' } = wanted;
    const method = await this.context.networks.method(methodId);
    const identity = { ...newRecord(name, methodId, this.context.clock()), account };
    const lifecycle = supported(method.lifecycle, 'new identities');

    switch (lifecycle.kind) {
      case 'key':
        await this.#fromNewKey(identity, lifecycle, curve);
        return identity.id;
      case 'hosted':
        await this.#hosted(identity, lifecycle.didAt(address), curve);
        return identity.id;
      case 'ledger': {
        const { ledger, creation } = lifecycle;
        if (creation.didFrom !== 'account') await this.#asDraft(identity, method, curve);
        else await this.#fromAccount(identity, method, ledger, creation);
        return identity.id;
      }
    }
  }

  /** A DID with no room for a salt gets a random key. Counting would give an old identity's. */
  #fromNewKey(identity: IdentityRecord, lifecycle: KeyLifecycle, curve: CurveName): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      const { storage } = new Keyring(tx);
      if (lifecycle.didOfSaltedKey) {
        const { publicJwk, salt } = await storage.generate(curve);
        return putUnlisted(tx, { ...identity, did: lifecycle.didOfSaltedKey(publicJwk, salt) });
      }
      const { publicJwk } = await storage.generateUnlinked(curve);
      return putUnlisted(tx, { ...identity, did: lifecycle.didOf(publicJwk) });
    });
  }

  #asDraft(identity: IdentityRecord, method: DidMethod, curve: CurveName): Promise<void> {
    const relationships = [...FIRST_KEY_USES, ...asList(controllingUseOf(method))];
    return this.context.vault.transact(async (tx) => {
      tx.put(IDENTITIES, identity.id, identity);
      await this.drafts.addKey(identity.id, { fragment: 'key-1', curve, relationships }, tx);
    });
  }

  /** An account's key gives one DID. Where that one is spoken for, a new account gives the next. */
  async #fromAccount(
    identity: IdentityRecord,
    method: DidMethod,
    ledger: Ledger,
    creation: { didOf(publicJwk: Jwk): Did },
  ): Promise<void> {
    const { vault, accounts } = this.context;
    const didOf = async (index: number): Promise<Did> =>
      creation.didOf((await accounts.signer(ledger, index)).publicJwk);
    const isTaken = async (did: Did): Promise<boolean> =>
      ((await findIdentity(vault, did)) ?? (await vault.get(REMOVED_DIDS, did))) !== undefined ||
      // After a restore, the DID may have a past that this wallet does not know.
      (await hasPast(method, did));

    let { account } = identity;
    while (await isTaken(await didOf(account))) account = await accounts.add(identity.name);

    const did = await didOf(account);
    const { lastActive } = await this.cache.refresh(did);
    await vault.transact(async (tx) => {
      if (lastActive) await new Keyring(tx).bindHeld(lastActive);
      tx.put(IDENTITIES, identity.id, { ...identity, did, account });
    });
  }

  /** What the site already serves is kept, and the new key is added to it. */
  async #hosted(identity: IdentityRecord, did: Did, curve: CurveName): Promise<void> {
    const { vault, clock } = this.context;
    if (await findIdentity(vault, did)) {
      const message = 'This DID is already among your identities.';
      throw new TesseraError('invalid-input', message, { did });
    }
    const state = await this.cache.refresh(did).catch((error: unknown) => {
      if (!hasCode(error, 'unreachable')) throw error;
      return { did, checkedAt: clock(), problem: error.message, lastActive: undefined };
    });

    const served = state.lastActive;
    const fragment = served && keysOf(served).length > 0 ? successorName([served], 'key') : 'key-1';
    await vault.transact(async (tx) => {
      // The cache has stored the state already, unless the site could not be reached.
      if (state.problem !== undefined) tx.put(CHAIN_STATES, did, state);
      await putUnlisted(tx, { ...identity, did });
      if (served) await new Keyring(tx).recover(served);
      await this.drafts.addKey(identity.id, { fragment, curve, relationships: FIRST_KEY_USES }, tx);
    });
  }
}

/** Where every key has a DID, only one with a past shows that the person has used it. */
export async function hasPast(method: DidMethod, did: Did): Promise<boolean> {
  return (await method.resolve(did)).metadata.updated !== undefined;
}

/** No ledger lists it, so a search from the phrase would not find it. */
async function putUnlisted(tx: Transaction, identity: IdentityRecord): Promise<void> {
  tx.put(IDENTITIES, identity.id, identity);
  await noteUnsaved(tx);
}
