import type { ErrorCode, Failure } from '../../src/base/errors.ts';
import type { IdentityErrorCode } from '../../src/provider.ts';
import type { SiteFailure } from '../messages/site-wire.ts';

const SITE_CODES: Partial<Record<ErrorCode, IdentityErrorCode>> = {
  declined: 'declined',
  'not-connected': 'not-connected',
  busy: 'busy',
  expired: 'expired',
  unreachable: 'network',
  'invalid-input': 'invalid-request',
  'invalid-did': 'invalid-request',
  'invalid-update': 'invalid-request',
  'invalid-credential': 'invalid-request',
  'too-large': 'invalid-request',
  unsupported: 'unsupported',
  forbidden: 'unsupported',
  deactivated: 'unsupported',
  'not-controller': 'unsupported',
};

/** These speak of the site's own request. The rest, such as a DID or a host, may be the wallet's. */
const SITE_DETAILS = ['path', 'limit', 'actual', 'retryAfter'];

/** Any other error says something about the wallet's insides, which is none of a site's business. */
export function toSiteFailure(failure: Failure): SiteFailure {
  const code = SITE_CODES[failure.code];
  if (!code) return { code: 'internal', message: 'Tessera could not complete the request.' };

  const told = Object.entries(failure.details ?? {}).filter(([it]) => SITE_DETAILS.includes(it));
  const details = told.length > 0 ? Object.fromEntries(told) : undefined;
  return { code, message: failure.message, details };
}

export function isRefusal(failure: Failure): boolean {
  return ['invalid-request', 'unsupported', 'not-connected'].includes(toSiteFailure(failure).code);
}
