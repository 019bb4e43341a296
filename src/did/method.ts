import type { CurveName } from '../crypto/curves.ts';
import type { Did } from './did.ts';
import type { DidDocument, DocumentMetadata, Relationship } from './document.ts';
import type { Ledger } from './ledger.ts';
import type { AccountControl, Lifecycle } from './lifecycle.ts';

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

/**
 * One state of a DID in its history.
 *
 * @example
 * const { history } = await resolver.history(did);
 * console.log(history?.versions.at(-1)?.state); // → active
 */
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

/**
 * The versions of a DID that its node still has.
 *
 * @example
 * const { history } = await resolver.history(did);
 * console.log(history?.versions.length, history?.partial); // → 1 false
 */
export interface History {
  /** Oldest first. */
  versions: Version[];
  /** True when the node no longer has the versions before the first one listed. */
  partial: boolean;
  /** On a ledger where anyone can write beside a DID: the ids of what does not count. */
  spam?: string[];
}

/**
 * One DID method on one network. Failures are `TesseraError`s: `invalid-did`, `not-found`,
 * `invalid-document`, `unreachable`.
 */
export interface DidMethod<Life extends Lifecycle = Lifecycle> {
  /** Unique and stable, since stored identities refer to it. On a ledger, it is the ledger's id. */
  readonly id: string;
  /** The word after `did:`. */
  readonly name: string;
  /** Something that people should know before they choose this method. */
  readonly caveat?: string;
  readonly profile: DocumentProfile;
  /** Absent for a method whose DIDs the wallet can only read. */
  readonly lifecycle?: Life;
  readonly versions?: Versioning;

  handles(did: Did): boolean;
  resolve(did: Did, version?: VersionQuery): Promise<Resolved>;
  history?(did: Did): Promise<History>;
}

/** What a method's documents can hold. An empty profile takes any document as it is. */
export interface DocumentProfile {
  /** The types of key, where not all. */
  keyTypes?: CurveName[];
  /** Set when documents hold nothing but services, and keys with these uses. */
  onlyUses?: Relationship[];
  /** Set when the ledger gives keys and services names of its own. */
  namesEntries?: boolean;
  /** The form of revocation bitmap that the method's libraries read. Absent where none fits. */
  revocationBitmap?: 'current' | 'legacy';
  /** The document as it will resolve once published, where the method has forms of its own. */
  normalize?(document: DidDocument, current?: Resolved): DidDocument | Promise<DidDocument>;
  /** Throws when the ledger, or the libraries that read it, would not take the document. */
  check?(document: DidDocument): void | Promise<void>;
}

/** How to tell a newer answer from that of a node that lags. */
export interface Versioning {
  isOlder(versionId: string, than: string): boolean;
  /** The current `versionId` of many DIDs at once. Those that are not there are left out. */
  latestOf?(dids: Did[]): Promise<Map<Did, string>>;
  /** Whether the node may not have come as far as `time`, so that what it says of a DID is old. */
  mayBeBehind?(did: Did, time: number): Promise<boolean>;
  /** For a chain that can drop its latest blocks: whether it has gone on without this version. */
  wasDropped?(did: Did, versionId: string): Promise<boolean>;
}

/** The method's lifecycle, if it is of this kind. */
export function lifecycleOf<Kind extends Lifecycle['kind']>(
  method: DidMethod | undefined,
  kind: Kind,
): Extract<Lifecycle, { kind: Kind }> | undefined {
  const lifecycle = method?.lifecycle;
  return lifecycle?.kind === kind ? (lifecycle as Extract<Lifecycle, { kind: Kind }>) : undefined;
}

export function ledgerOf(method: DidMethod | undefined): Ledger | undefined {
  return lifecycleOf(method, 'ledger')?.ledger;
}

export function accountControlOf(method: DidMethod | undefined): AccountControl | undefined {
  const control = lifecycleOf(method, 'ledger')?.control;
  return control?.by === 'accounts' ? control : undefined;
}

/** The relationship whose keys the ledger obeys, where it obeys no account. */
export function controllingUseOf(method: DidMethod | undefined): Relationship | undefined {
  const control = lifecycleOf(method, 'ledger')?.control;
  return control?.by === 'keys' ? control.relationship : undefined;
}

export function isEditable({ lifecycle }: DidMethod): boolean {
  return lifecycle?.kind === 'ledger' || lifecycle?.kind === 'hosted';
}

/** Whether its documents follow from the DID alone, so that there is nothing to ask or to keep. */
export function isOffline(method: DidMethod): boolean {
  return method.lifecycle?.kind === 'key';
}
