import { type ErrorCode, TesseraError } from '../../src/base/errors.ts';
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

/** Any other error says something about the wallet's insides, which is none of a site's business. */
export function toSiteFailure(error: unknown): SiteFailure {
  const code = error instanceof TesseraError && SITE_CODES[error.code];
  if (code) return { code, message: error.message };
  return { code: 'internal', message: 'Tessera could not complete the request.' };
}

/** Whether the request itself is at fault, so that trying again cannot help. */
export function isRefusal(error: unknown): error is TesseraError {
  return ['invalid-request', 'unsupported', 'not-connected'].includes(toSiteFailure(error).code);
}
