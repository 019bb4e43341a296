import { MINUTE, parseTimestamp, SECOND, toTimestamp } from '../../base/time.ts';
import { type Check, checkThat, invalidCredential } from './checks.ts';

/** How far apart two honest clocks may be. Every time check uses this one value. */
export const CLOCK_TOLERANCE = 1 * MINUTE;

/** Milliseconds since 1970. */
export interface Validity {
  validFrom?: number;
  validUntil?: number;
}

export function checkValidity(
  { validFrom, validUntil }: Validity,
  at: number,
  what = 'The credential',
): Check {
  if (validFrom !== undefined && at + CLOCK_TOLERANCE < validFrom) {
    return checkThat('validity', false, `${what} is not valid until ${toTimestamp(validFrom)}.`);
  }
  if (validUntil !== undefined && at - CLOCK_TOLERANCE >= validUntil) {
    return checkThat('validity', false, `${what} expired on ${toTimestamp(validUntil)}.`);
  }
  return { name: 'validity', outcome: 'valid' };
}

const LAST_DATE = 8.64e15;

/** A JWT's time claim, which is in seconds. */
export function numericDate(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'number' && Math.abs(value * SECOND) <= LAST_DATE) return value * SECOND;
  throw invalidCredential(`"${name}" is not a time in seconds.`, { path: name });
}

export function textDate(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  const time = typeof value === 'string' ? parseTimestamp(value) : undefined;
  if (time !== undefined) return time;
  throw invalidCredential(`"${name}" is not a date with a time zone.`, { path: name });
}

export function jwtValidity(payload: Record<string, unknown>): Validity {
  return {
    validFrom: numericDate(payload.nbf, 'nbf'),
    validUntil: numericDate(payload.exp, 'exp'),
  };
}

/** Where a credential states its validity twice, it is valid only when both agree that it is. */
export function narrowest(...periods: Validity[]): Validity {
  let from: number | undefined;
  let until: number | undefined;
  for (const { validFrom, validUntil } of periods) {
    if (validFrom !== undefined) from = Math.max(validFrom, from ?? validFrom);
    if (validUntil !== undefined) until = Math.min(validUntil, until ?? validUntil);
  }
  return { validFrom: from, validUntil: until };
}
