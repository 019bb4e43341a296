import type { CurveName } from '../crypto/curves.ts';
import type { Jwk } from '../crypto/jwk.ts';
import type { Control, ControlChange, Proposal } from './control.ts';
import type { Did } from './did.ts';
import type { DidDocument, DocumentMetadata, Relationship } from './document.ts';
import type { KeySalts } from './key-salt.ts';
import type { Actor, Funds, Ledger, LedgerKind, PreparedWrite, Timestamps } from './ledger.ts';

/** What only resolution knows. It is never signed or published. */
export interface LedgerPosition {
  versionId?: string;
  /** Set when the ledger knows the DID that was asked for by another name. */
  canonicalId?: Did;
  /** On the Tangle: the latest message of each kind. */
  integrationMessageId?: string;
  diffMessageId?: string;
}

export interface Resolved {
  document: DidDocument;
  metadata: DocumentMetadata;
  position: LedgerPosition;
}

export interface VersionQuery {
  versionId?: string;
  /** Milliseconds since 1970. */
  versionTime?: number;
}

export interface Version {
  versionId: string;
  time?: string;
  transactionId?: string;
  /** The address that wrote it. */
  author?: string;
  /** Null when the DID was deleted, or what was published is not a valid document. */
  document: DidDocument | null;
  state: 'active' | 'deactivated' | 'deleted' | 'invalid';
  controlChanged: boolean;
  /** How it was written, on a ledger that has several ways. */
  form?: string;
}

export interface History {
  /** Oldest first. */
  versions: Version[];
  /** True when the node no longer has the versions before the first one listed. */
  partial: boolean;
  /** On a ledger where anyone can write beside a DID: the ids of what does not count. */
  spam?: string[];
}

/**
 * One DID method on one network. It declares what it supports by having the member.
 * Failures are `TesseraError`s: `invalid-did`, `not-found`, `invalid-document`, `unreachable`.
 */
export interface DidMethod {
  /** Unique among the configured methods, and stable: stored identities refer to it. */
  readonly id: string;
  /** The word after `did:`. */
  readonly name: string;
  /** The name that the person gave the network, for a method that has one. */
  readonly network?: string;
  /** The kind of ledger that its network is. */
  readonly ledgerKind?: LedgerKind;

  handles(did: Did): boolean;
  resolve(did: Did, version?: VersionQuery): Promise<Resolved>;
  history?(did: Did): Promise<History>;
  /** An older answer than one that was seen comes from a node that lags, unless `wasDropped`. */
  isOlder?(versionId: string, than: string): boolean;
  /** Whether the node may not have come as far as `time`, so that what it says of a DID is old. */
  mayBeBehind?(did: Did, time: number): Promise<boolean>;
  /** For a chain that can drop its latest blocks: whether it has gone on without this version. */
  wasDropped?(did: Did, versionId: string): Promise<boolean>;

  /** For a method whose DID is a key, and exists unpublished. With `funds`, it is an account's. */
  readonly fromKey?: { curves: CurveName[]; didOf(publicJwk: Jwk): Did };

  /** For a method whose document the person puts on a web server themselves. */
  readonly hosting?: {
    /** From a domain as a person types it, perhaps with a port and a path. */
    didAt(address: string): Did;
    urlOf(did: Did): string;
    emptyDocument(did: Did): DidDocument;
  };

  /** Something that people should know before they choose this method. */
  readonly caveat?: string;
  /** The types of key that its documents can hold, where not all. */
  readonly keyTypes?: CurveName[];
  /** Set when its documents hold nothing but services, and keys with these uses. */
  readonly onlyUses?: Relationship[];
  /** Set when the ledger obeys the document's own keys in this relationship, and no account. */
  readonly controlledThrough?: Relationship;
  /** For a ledger on which a DID follows from the key that first controls it. */
  didOfFirstKey?(publicJwk: Jwk): Did;
  /** For a method whose DID is a key and has room for the key's salt. */
  didOfSaltedKey?(publicJwk: Jwk, salt: string): Did;
  /** For a ledger that keeps the salts of keys outside the document. */
  keySaltsOf?(did: Did): Promise<KeySalts>;
  /** Set when its libraries read a revocation bitmap only in their older form. */
  readonly bitmapForm?: 'tangle';

  /** Set when the ledger gives keys and services names of its own. */
  readonly namesEntries?: boolean;

  /** The document as it will resolve once published, where the ledger has forms of its own. */
  normalize?(document: DidDocument, current?: Resolved): DidDocument | Promise<DidDocument>;
  /** Throws when the ledger, or the libraries that read it, would not take the document. */
  checkDocument?(document: DidDocument): void | Promise<void>;
  /** The document's id is `PLACEHOLDER_DID`. */
  create?(document: DidDocument, actor: Actor): Promise<PreparedWrite>;
  /** Also revives a deactivated DID, where `canReactivate` says so. */
  publish?(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite>;
  deactivate?(did: Did, actor: Actor): Promise<PreparedWrite>;
  readonly canReactivate?: boolean;
  delete?(did: Did, actor: Actor): Promise<PreparedWrite>;

  controlOf?(did: Did): Promise<Control>;
  /** Set when a DID has exactly one controller, who may have another account pay for a handover. */
  readonly hasOneController?: boolean;
  /** Where the document lists its controller's key: what a change of control makes of it. */
  documentAfter?(current: Resolved, change: ControlChange): DidDocument;
  changeControl?(did: Did, change: ControlChange, actor: Actor): Promise<PreparedWrite>;
  actOnProposal?(
    did: Did,
    proposal: Proposal,
    act: ProposalAct,
    actor: Actor,
  ): Promise<PreparedWrite>;

  /** The DIDs that an address has a say in. */
  controlledBy?(address: string): Promise<Did[]>;
  /** The current `versionId` of many DIDs at once. Those that are not there are left out. */
  versionsOf?(dids: Did[]): Promise<Map<Did, string>>;

  readonly ledger?: Ledger;
  readonly funds?: Funds;
  readonly timestamps?: Timestamps;
}

/** Whether its documents follow from the DID alone, so that there is nothing to ask or to keep. */
export function isOffline({ fromKey, ledger }: DidMethod): boolean {
  return fromKey !== undefined && ledger === undefined;
}

export function isEditable(method: DidMethod): boolean {
  return method.publish !== undefined || method.hosting !== undefined;
}

/** A status entry names its list, so the list must keep its name when it changes. */
export function canHoldRevocationList(method: DidMethod): boolean {
  return method.publish !== undefined && !method.namesEntries;
}

export type ProposalAct = 'approve' | 'execute' | 'remove';
