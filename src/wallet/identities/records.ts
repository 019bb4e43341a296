import { type Failure, TesseraError } from '../../base/errors.ts';
import type { Control } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Resolved } from '../../did/method.ts';
import type { Update } from '../../did/update.ts';
import { collection, type Records } from '../../vault/records.ts';

export interface IdentityRecord {
  id: string;
  name: string;
  methodId: string;
  /** Absent until the ledger has confirmed the creation. */
  did?: Did;
  /** The account that creates it. Afterwards, the ledger says which account controls it. */
  account: number;
  /** Someone else's DID that the person follows. */
  watched: boolean;
  createdAt: number;
}

/** Changes that are not published yet. */
export interface Draft {
  identityId: string;
  /** The document that the steps were written for. */
  base: DidDocument;
  steps: DraftStep[];
}

/** What the person did in one action, and undoes in one. */
export interface DraftStep {
  id: string;
  updates: Update[];
}

/** The last that the ledger said about a DID. */
export interface ChainState {
  did: Did;
  /** Absent when the ledger has no valid document for the DID; `absence` says why. */
  resolved?: Resolved;
  absence?: Failure;
  control?: Control;
  /** What reactivation brings back. */
  lastActive?: DidDocument;
  checkedAt: number;
  /** Why the latest attempt to check failed. */
  problem?: string;
}

export const IDENTITIES = collection<IdentityRecord>('identities');
export const DRAFTS = collection<Draft>('drafts');
export const CHAIN_STATES = collection<ChainState>('chain-states');
/** DIDs that the person removed, which discovery must not bring back. */
export const REMOVED_DIDS = collection<Did>('removed-dids');

export function newRecord(name: string, methodId: string, createdAt: number): IdentityRecord {
  const id = crypto.randomUUID();
  return { id, name, methodId, account: 0, watched: false, createdAt };
}

export async function identityById(records: Records, id: string): Promise<IdentityRecord> {
  const identity = await records.get(IDENTITIES, id);
  if (!identity) throw new TesseraError('not-in-wallet', 'This identity is not in the wallet.');
  return identity;
}

export async function findIdentity(
  records: Records,
  did: string,
): Promise<IdentityRecord | undefined> {
  return (await records.list(IDENTITIES)).find((identity) => identity.did === did);
}

/** Those of deactivated DIDs too, which reactivation brings back. */
export async function lastActiveDocuments(records: Records): Promise<DidDocument[]> {
  return (await records.list(CHAIN_STATES)).flatMap(({ lastActive }) => lastActive ?? []);
}

export function publishedDid({ did }: IdentityRecord): Did {
  if (!did) throw new TesseraError('not-found', 'This identity has not been published yet.');
  return did;
}
