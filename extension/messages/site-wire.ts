import type { ErrorDetails } from '../../src/base/errors.ts';
import type { IdentityErrorCode } from '../../src/provider.ts';

// How a site's call travels. The content scripts import this, so it has no dependencies.

/** DOM events between the page and the relay. Their details are JSON text, which crosses worlds. */
export const TO_RELAY = 'tessera:to-relay';
export const TO_PAGE = 'tessera:to-page';

/** Each call gets a port of its own, so the worker notices when the page goes away. */
export const SITE_PORT = 'site';

/** Room for the largest credential, and for the escapes that JSON adds to it. */
export const MAX_CALL_LENGTH = 3 * 1024 * 1024;

export type PageCall = { id: number } & ({ method: string; params: unknown } | { withdraw: true });

export interface SiteFailure {
  code: IdentityErrorCode;
  message: string;
  details?: ErrorDetails;
}

export type SiteOutcome = { result: unknown } | { error: SiteFailure };

export interface IdentityChanged {
  event: 'identityChanged';
  origin: string;
  identity: { did: string } | null;
}

export type ToPage = ({ id: number } & SiteOutcome) | IdentityChanged;

export interface RelayedCall {
  /** The same each time that the relay sends this call again after a worker stop. */
  callId: string;
  /** The page's `PageCall`, unread. */
  text: string;
  /** Whether a worker has already said that the call awaits approval. */
  resumed: boolean;
}

export type ToRelay = SiteOutcome | { awaitingApproval: true };
