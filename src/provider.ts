import type { DcqlQuery } from './credentials/query/types.ts';
import type { UpdateOf } from './did/update.ts';

export type IdentityErrorCode =
  | 'declined'
  | 'not-connected'
  | 'invalid-request'
  | 'unsupported'
  | 'busy'
  | 'expired'
  | 'network'
  | 'internal';

/** What every call to `window.identity` rejects with. */
export interface IdentityError extends Error {
  code: IdentityErrorCode;
}

/** The changes that a site may ask for. Keys and control are never among them. */
export type SiteUpdate = UpdateOf<'createService' | 'deleteService' | 'setAlsoKnownAs'>;

/** `window.identity`. Each call settles exactly once. */
export interface IdentityProvider {
  readonly version: string;

  /** Asks once, and is then remembered. */
  connect(): Promise<{ did: string }>;

  /** Never prompts. Null unless the site is connected and the wallet is unlocked. */
  getIdentity(): Promise<{ did: string } | null>;

  disconnect(): Promise<void>;

  /** Asks, and connects too. The token is a JWT for the site's origin and this nonce. */
  authenticate(params: { nonce: string }): Promise<{ did: string; token: string }>;

  storeCredential(params: { credential: string | object }): Promise<{ id: string }>;

  /** Needs no connection. Each presentation is bound to the nonce and to `origin:<origin>`. */
  requestPresentation(params: {
    query: DcqlQuery;
    nonce: string;
    purpose?: string;
  }): Promise<{ vp_token: Record<string, (string | object)[]> }>;

  /** For a connected site: publishes changes to the services and other names of its identity. */
  requestUpdate(params: { updates: SiteUpdate[] }): Promise<{ did: string; versionId: string }>;

  /** For a connected site: the person signs a credential, as the identity that the site sees. */
  issueCredential(params: {
    format: string;
    type: string;
    subject: string;
    claims: object;
    validUntil?: string;
  }): Promise<{ credential: string | object }>;

  /** The listener gets the new identity, or null on disconnection. Returns the way to stop. */
  on(event: 'identityChanged', listener: (identity: { did: string } | null) => void): () => void;
}

declare global {
  interface Window {
    /** Present before the page's first script when Tessera is installed. */
    readonly identity?: IdentityProvider;
  }
}
