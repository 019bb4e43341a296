import type { CurveName } from '../crypto/curves.ts';
import type { Jwk } from '../crypto/jwk.ts';
import type { Control, ControlChange, Proposal, ProposalAct } from './control.ts';
import type { Did } from './did.ts';
import type { DidDocument, Relationship } from './document.ts';
import type { KeySalts } from './method-key.ts';
import type { Actor, Ledger, PreparedWrite } from './ledger.ts';
import type { Resolved } from './method.ts';

/** How a method's DIDs begin, change and end. The UI offers only what it declares. */
export type Lifecycle = KeyLifecycle | HostedLifecycle | LedgerLifecycle;

/** The DID is a key. It exists unpublished, and never changes. */
export interface KeyLifecycle {
  kind: 'key';
  curves: CurveName[];
  didOf(publicJwk: Jwk): Did;
  /** Where the DID has room for the key's salt, from which the phrase gives the key again. */
  didOfSaltedKey?(publicJwk: Jwk, salt: string): Did;
}

/** The person puts files on a web server themselves. */
export interface HostedLifecycle {
  kind: 'hosted';
  /** From a domain as a person types it, perhaps with a port and a path. */
  didAt(address: string): Did;
  emptyDocument(did: Did): DidDocument;
  /** What the server must serve for the DID to resolve to this document. */
  files(document: DidDocument): HostedFile[] | Promise<HostedFile[]>;
}

export interface HostedFile {
  url: string;
  text: string;
}

/** Each change is a signed write to a ledger. */
export interface LedgerLifecycle {
  kind: 'ledger';
  ledger: Ledger;
  creation: Creation;
  control: KeyControl | AccountControl;
  /** Also revives a deactivated DID, where `canReactivate` says so. */
  publish(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite>;
  deactivate(did: Did, actor: Actor): Promise<PreparedWrite>;
  canReactivate: boolean;
  delete?(did: Did, actor: Actor): Promise<PreparedWrite>;
  /** For a ledger that keeps the salts of keys outside the document. */
  keySaltsOf?(did: Did): Promise<KeySalts>;
}

/** The document's id is `PLACEHOLDER_DID`. */
type Create = (document: DidDocument, actor: Actor) => Promise<PreparedWrite>;

/** Where a DID on a ledger comes from. */
export type Creation =
  | { didFrom: 'ledger'; create: Create }
  /** It follows from the first key that controls it. */
  | { didFrom: 'first-key'; create: Create; didOf(publicJwk: Jwk): Did }
  /** Each account has one, which exists without being published. */
  | { didFrom: 'account'; didOf(publicJwk: Jwk): Did };

/** The ledger obeys the document's own keys in one relationship, and knows no accounts. */
export interface KeyControl {
  by: 'keys';
  relationship: Relationship;
}

/** The ledger obeys addresses, whatever the document says. */
export interface AccountControl {
  by: 'accounts';
  /** Set when a DID has exactly one controller, who may have another account pay for a handover. */
  hasOneController?: boolean;
  /** `current`, where the DID has just been resolved, may spare a request. */
  read(did: Did, current?: Resolved): Promise<Control>;
  change(did: Did, change: ControlChange, actor: Actor): Promise<PreparedWrite>;
  /** Where the document lists its controller's key: what a change of control makes of it. */
  documentAfter?(current: Resolved, change: ControlChange): DidDocument;
  actOnProposal?(
    did: Did,
    proposal: Proposal,
    act: ProposalAct,
    actor: Actor,
  ): Promise<PreparedWrite>;
  /** The DIDs that an address has a say in. */
  didsOf?(address: string): Promise<Did[]>;
}
