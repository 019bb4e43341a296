import type { ErrorDetails } from './base/errors.ts';
import type { DcqlQuery } from './credentials/query/types.ts';
import type { UpdateOf } from './did/update.ts';

/**
 * Why a call to `window.identity` failed. A code never changes its meaning.
 *
 * @example
 * const isWorthRetrying = (code: IdentityErrorCode) => code === 'busy' || code === 'network';
 */
export type IdentityErrorCode =
  | 'declined'
  | 'not-connected'
  | 'invalid-request'
  | 'unsupported'
  | 'busy'
  | 'expired'
  | 'network'
  | 'internal';

/**
 * What every call to `window.identity` rejects with.
 *
 * @example
 * await window.identity?.connect().catch((error: IdentityError) => {
 *   if (error.code !== 'declined') throw error;
 * });
 */
export interface IdentityError extends Error {
  code: IdentityErrorCode;
  /** Only about the site's own request, and only where it is refused before a window opens. */
  details?: Pick<ErrorDetails, 'path' | 'limit' | 'actual' | 'retryAfter'>;
}

/**
 * The changes that a site may ask for. Keys and control are never among them.
 *
 * @example
 * const update: SiteUpdate = { kind: 'deleteService', fragment: 'blog' };
 * await window.identity?.requestUpdate({ updates: [update] });
 */
export type SiteUpdate = UpdateOf<'createService' | 'deleteService' | 'setAlsoKnownAs'>;

// `npm run docs:api` copies the comments below into docs/sites.md.

/**
 * `window.identity`. Each call settles exactly once.
 *
 * @example
 * const identity: IdentityProvider | undefined = window.identity;
 * if (!identity) throw new Error('Tessera is not installed.');
 * const { did, token } = await identity.authenticate({ nonce });
 */
export interface IdentityProvider {
  /** The wallet's version. */
  readonly version: string;

  /** Lets the site see an identity. The answer is remembered, so only the first call asks. */
  connect(): Promise<{ did: string }>;

  /** The identity that the site sees: `null` unless it is connected and the wallet is unlocked. */
  getIdentity(): Promise<{ did: string } | null>;

  /** Ends the site's connection. */
  disconnect(): Promise<void>;

  /** Signs the person in, and connects too. The token is a JWT for the site's origin. */
  authenticate(params: {
    /** Made by the server, and accepted once. */
    nonce: string;
  }): Promise<{ did: string; token: string }>;

  /** Offers the person a credential to keep. */
  storeCredential(params: {
    /** A JWT, an SD-JWT, or JSON with a proof. */
    credential: string | object;
  }): Promise<{ id: string }>;

  /** Asks for credentials. Each presentation is bound to the nonce and to `origin:<origin>`. */
  requestPresentation(params: {
    /** DCQL, from OpenID4VP 1.0. `vp_token` has a list of presentations for each id in it. */
    query: DcqlQuery;
    /** Made by the server, and accepted once. */
    nonce: string;
    /** Shown to the person. */
    purpose?: string;
  }): Promise<{ vp_token: Record<string, (string | object)[]> }>;

  /** Publishes changes to the services and other names of the public identity that the site sees. */
  requestUpdate(params: {
    /** The person sees them and their cost. */
    updates: SiteUpdate[];
  }): Promise<{ did: string; versionId: string }>;

  /** Has the person sign a credential, as the identity that the site sees. */
  issueCredential(params: {
    /** One of the issuing formats, such as `jwt_vc_json` or `dc+sd-jwt`. */
    format: string;
    /** Not a domain linkage or a status list. */
    type: string;
    /** Whom it is about. */
    subject: string;
    /** At most 100 of 300 characters each, so that the person can read them all. */
    claims: object;
    /** When it expires. */
    validUntil?: string;
  }): Promise<{ credential: string | object }>;

  /**
   * Calls the listener with `{ did }` when the site is connected or switched, and with `null` when
   * it is disconnected. Returns a function that stops it.
   */
  on(event: 'identityChanged', listener: (identity: { did: string } | null) => void): () => void;
}

declare global {
  interface Window {
    /** Present before the page's first script when Tessera is installed. */
    readonly identity?: IdentityProvider;
  }
}
