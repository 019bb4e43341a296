import type { JsonObject } from '../../base/json.ts';
import type { PathPattern } from '../../credentials/core/claims.ts';
import type { Encoded } from '../../credentials/core/format.ts';

// All of these are plain JSON, because they are stored between the steps of a flow.

/** How an issuer wants a credential to look. Its own word, and unchecked. */
export interface Display {
  name?: string;
  issuerName?: string;
  /** `#rrggbb`. */
  background?: string;
  text?: string;
  labels: { path: PathPattern; label: string }[];
}

export interface OfferedCredential {
  configurationId: string;
  types: string[];
  display: Display;
  /** Why the wallet cannot take it, in a sentence. */
  unsupported?: string;
  /** The holder key that the issuer can bind it to. Absent for one that is bound to nobody. */
  binding?: { curve: 'Ed25519' | 'P-256'; by: 'jwk' | 'did:key' | 'did:jwk' };
  /** How many copies one request may bring. */
  batchSize: number;
}

export interface TransactionCode {
  description?: string;
  length?: number;
  numeric: boolean;
}

export interface Offer {
  /** The credential issuer's URL. */
  issuer: string;
  credentials: OfferedCredential[];
  grant: { kind: 'pre-authorized'; code?: TransactionCode } | { kind: 'sign-in' };
  /** The offer and the metadata as the protocol code needs them again. */
  protocol: JsonObject;
}

/** What must be remembered while the person signs in at the issuer. */
export type PendingSignIn = JsonObject;

/** An access token, with what goes with it. */
export type Access = JsonObject;

export type Delivery =
  | { credentials: Encoded[] }
  /** `interval` is in milliseconds. */
  | { transactionId: string; interval: number };
