import { type ErrorCode, type ErrorDetails, TesseraError } from '../../base/errors.ts';

/**
 * `unknown` means that a check could not be made, and is never as good as `valid`.
 *
 * @example
 * const outcome: Outcome = report.verdict;
 * console.log(outcome); // → valid
 */
export type Outcome = 'valid' | 'invalid' | 'unknown';

/**
 * What a check is about.
 *
 * @example
 * const names: CheckName[] = report.checks.map(({ name }) => name);
 * console.log(names.includes('signature')); // → true
 */
export type CheckName =
  'format' | 'signature' | 'validity' | 'status' | 'holder' | 'audience' | 'nonce';

/**
 * One finding in a report.
 *
 * @example
 * const { checks } = await verify(token, { resolver, audience, nonce: 'another' });
 * const failed: Check | undefined = checks.find(({ outcome }) => outcome !== 'valid');
 * console.log(failed?.name); // → nonce
 */
export interface Check {
  name: CheckName;
  outcome: Outcome;
  /** Why the outcome is not `valid`, in a sentence. */
  reason?: string;
  /** For a failed `status` check. A suspension can be lifted. */
  status?: 'revoked' | 'suspended';
  /** In a presentation: the position of the credential that the check is about. */
  credential?: number;
}

export function checkThat(name: CheckName, holds: boolean, reason: string): Check {
  return holds ? { name, outcome: 'valid' } : { name, outcome: 'invalid', reason };
}

/** The errors that say nothing against a credential, only that we could not look. */
const COULD_NOT_CHECK: ErrorCode[] = [
  'unreachable',
  'unsupported',
  'method-not-supported',
  'network-not-configured',
  // From the wallet's cache of status lists.
  'storage',
  'locked',
];

export function checkFromError(name: CheckName, error: unknown): Check {
  if (!(error instanceof TesseraError)) throw error;
  const outcome = COULD_NOT_CHECK.includes(error.code) ? 'unknown' : 'invalid';
  return { name, outcome, reason: error.message };
}

export function verdictOf(checks: Check[]): Outcome {
  const outcomes = checks.map(({ outcome }) => outcome);
  if (outcomes.includes('invalid')) return 'invalid';
  return outcomes.includes('unknown') ? 'unknown' : 'valid';
}

/** The reasons behind a verdict, as one text. */
export function reasonsFor(checks: Check[]): string {
  const verdict = verdictOf(checks);
  return checks
    .filter(({ outcome }) => outcome === verdict)
    .map(({ reason }) => reason)
    .join(' ');
}

export function invalidCredential(message: string, details?: ErrorDetails): TesseraError {
  return new TesseraError('invalid-credential', message, details);
}
