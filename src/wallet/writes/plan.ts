import type { Amount, Currency } from '../../base/display/amounts.ts';
import type { Change } from '../../did/changes.ts';
import type { Control } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Actor, PreparedWrite, Replacement } from '../../did/ledger.ts';
import type { DidMethod, Resolved } from '../../did/method.ts';
import type { Account } from '../core/accounts.ts';
import type { IdentityRecord } from '../identities/records.ts';
import type { OutboxEntry } from '../outbox/records.ts';

/** What a write does, as it is shown before the person agrees. */
export interface Effect {
  changes: Change[];
  /** The whole document afterwards. */
  document?: DidDocument;
  control?: { before: Control; after: Control };
  payment?: { to: string; amount: Amount; currency: Currency };
  timestamp?: { title: string };
  replacement?: { how: Replacement; description: string };
  /** The credentials that it revokes and restores, in words. */
  revocation?: { revoked: string[]; restored: string[] };
  /** What cannot be undone from this wallet, and so needs a typed confirmation. */
  irreversible?: 'gives-up-control' | 'deletes' | 'deactivates';
  /** Whether the draft was carried over onto changes made elsewhere. */
  rebased?: boolean;
}

/** An intent, worked out against what the ledger says now. */
export interface Plan extends Pick<
  OutboxEntry,
  'replaces' | 'draftSteps' | 'payment' | 'stamps' | 'isCancellation'
> {
  method: DidMethod;
  /** Absent on a ledger without accounts. */
  account?: Account;
  /** Another account, which pays in its place. */
  payer?: Account;
  identityId?: string;
  title: string;
  /** Lines for the activity log, where they do not follow from the effect. */
  details?: string[];
  effect: Effect;
  /** Set when it gives the identity its DID. */
  creates?: boolean;
  clearsDraft?: boolean;
  prepare(actor: Actor): Promise<PreparedWrite>;
}

/** A published identity that the wallet controls, as the ledger has it at this moment. */
export interface Subject {
  identity: IdentityRecord;
  did: Did;
  method: DidMethod;
  resolved: Resolved;
  lastActive?: DidDocument;
  control?: Control;
  accounts: Account[];
  account?: Account;
}

export type Details = Omit<Plan, 'method' | 'identityId'>;
