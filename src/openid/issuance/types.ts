import type { PathPattern } from '../../credentials/core/claims.ts';
import type { Encoded } from '../../credentials/core/format.ts';
import type { Configuration, IssuerMetadata, ServerMetadata } from './schemas.ts';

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
  protocol: Protocol;
}

/** The oldest text whose credential request the issuer needs. Draft 14 takes that of draft 13. */
export type Dialect = 'draft-13' | 'draft-15' | '1.0';

/** The offer and the metadata as the protocol code needs them again. */
export interface Protocol {
  issuer: Pick<
    IssuerMetadata,
    'credential_endpoint' | 'nonce_endpoint' | 'deferred_credential_endpoint'
  >;
  server: ServerMetadata;
  /** Whether the metadata names authorization servers, which must then be told the issuer. */
  delegates: boolean;
  dialect: Dialect;
  configurations: Record<string, Pick<Configuration, RequestedBy>>;
  preAuthorizedCode?: string;
  issuerState?: string;
}

type RequestedBy = 'format' | 'scope' | 'vct' | 'doctype' | 'credential_definition';

/** What must be remembered while the person signs in at the issuer. */
export interface PendingSignIn {
  state: string;
  codeVerifier: string;
  redirectUri: string;
  dpopNonce?: string;
}

/** An access token, with what goes with it. */
export interface Access {
  accessToken: string;
  isDpopBound: boolean;
  expiresAt?: number;
  refreshToken?: string;
  dpopNonce?: string;
  /** For key proofs, from an issuer that has no nonce endpoint. */
  proofNonce?: string;
  identifiers: { configurationId: string; identifier: string }[];
}

export type Delivery =
  | { credentials: Encoded[] }
  /** `interval` is in milliseconds. */
  | { transactionId: string; interval: number };
