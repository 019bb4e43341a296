import { hostOf } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';

export function isTemporary(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

export function unavailable(url: string, httpStatus: number): TesseraError {
  const host = hostOf(url);
  const message = `${host} answered with HTTP ${httpStatus}.`;
  return new TesseraError('unreachable', message, { host, httpStatus });
}

export function malformed(url: string): TesseraError {
  const host = hostOf(url);
  return new TesseraError('invalid-input', `${host} sent a malformed reply.`, { host });
}

export function offerExpired(): TesseraError {
  return new TesseraError(
    'expired',
    'The offer has expired or was already used, so ask the issuer for a new one.',
  );
}

/** Quotes the error code alone: servers repeat tokens in their descriptions. */
export function refusal(url: string, what: string, error?: string): TesseraError {
  const host = hostOf(url);
  const reason = /^[a-z_]{1,48}$/.exec(error ?? '')?.[0];
  const message = `${host} refused ${what}${reason ? ` (${reason})` : ''}.`;
  return new TesseraError('rejected', message, { host, reason });
}
