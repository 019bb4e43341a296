import { shorten } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import { type Change, changesBetween } from '../../did/changes.ts';
import { type Did, parseDid } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import { type DidMethod, type History, lifecycleOf, type Version } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { hasPendingWrite } from '../outbox/records.ts';
import type { ChainCache } from './chain-cache.ts';
import type { IdentityCreator, NewIdentity } from './creation.ts';
import { findKeysIn, findOwnKeys } from './key-upkeep.ts';
import { Keyring } from './keyring.ts';
import {
  CHAIN_STATES,
  DRAFTS,
  findIdentity,
  IDENTITIES,
  identityById,
  type IdentityRecord,
  newRecord,
  publishedDid,
  REMOVED_DIDS,
} from './records.ts';

export type VersionView = Version & { changes: Change[] };

export interface HistoryView extends History {
  versions: VersionView[];
}

/** Which identities the wallet has. What is in their documents is for drafts and writes. */
export class Identities {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly creator: IdentityCreator,
  ) {}

  create(wanted: NewIdentity): Promise<string> {
    return this.creator.create(wanted);
  }

  async watch(text: string): Promise<string> {
    const method = (await this.context.networks.methods()).forDid(parseDid(text));
    const { document, position } = await method.resolve(parseDid(text));
    const did = position.canonicalId ?? document.id;
    await this.cache.refresh(did);
    // It may be one of the person's own, which they are bringing back after a restore.
    await findKeysIn(this.context, document);

    return this.context.vault.transact(async (tx) => {
      const keyring = new Keyring(tx);
      const identity = (await findIdentity(tx, did)) ?? {
        ...newRecord(shorten(did), method.id, this.context.clock()),
        did,
        watched: !(await keyring.signerFor(document, 'authentication')),
      };
      tx.put(IDENTITIES, identity.id, identity);
      tx.delete(REMOVED_DIDS, did);
      return identity.id;
    });
  }

  /** Takes in a DID that one of the wallet's accounts turns out to control. */
  async adopt(tx: Transaction, method: DidMethod, did: Did): Promise<IdentityRecord> {
    const known = await findIdentity(tx, did);
    const name = `Identity ${did.slice(-6)}`;
    const identity = {
      ...(known ?? newRecord(name, method.id, this.context.clock())),
      did,
      watched: false,
    };
    tx.put(IDENTITIES, identity.id, identity);

    const document = (await tx.get(CHAIN_STATES, did))?.lastActive;
    const keepsSaltsApart = lifecycleOf(method, 'ledger')?.keySaltsOf !== undefined;
    if (document && !keepsSaltsApart) await new Keyring(tx).recover(document);
    return identity;
  }

  rename(id: string, name: string): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      tx.put(IDENTITIES, id, { ...(await identityById(tx, id)), name });
    });
  }

  /** Forgets an identity. Its keys stay in the vault, and the ledger is not touched. */
  async remove(tx: Transaction, id: string): Promise<void> {
    if (await hasPendingWrite(tx, id)) {
      throw new TesseraError('busy', 'A write for this identity is still being sent.');
    }
    const { did, watched } = await identityById(tx, id);
    tx.delete(IDENTITIES, id);
    tx.delete(DRAFTS, id);
    if (did) tx.delete(CHAIN_STATES, did);
    if (did && !watched) tx.put(REMOVED_DIDS, did, did);
  }

  async refresh(id: string): Promise<void> {
    const identity = await identityById(this.context.vault, id);
    if (identity.did) await this.cache.freshOrCached(identity.did);
    await findOwnKeys(this.context, identity);
  }

  /** Looks for the keys that another copy of the wallet, or a merged one, gave to the identities. */
  async findKeys(): Promise<void> {
    for (const identity of await this.context.vault.list(IDENTITIES)) {
      await findOwnKeys(this.context, identity);
    }
  }

  async history(id: string): Promise<HistoryView> {
    const identity = await identityById(this.context.vault, id);
    const method = await this.context.networks.method(identity.methodId);
    const history = await supported(method.history?.(publishedDid(identity)), 'history');
    return { ...history, versions: withChanges(history.versions) };
  }
}

function withChanges(versions: Version[]): VersionView[] {
  let previous: DidDocument | undefined;
  return versions.map((version) => {
    if (version.state !== 'active' || !version.document) return { ...version, changes: [] };
    const changes = changesBetween(previous ?? { id: version.document.id }, version.document);
    previous = version.document;
    return { ...version, changes };
  });
}
