import { type ErrorCode, TesseraError } from '../../base/errors.ts';

export type Outcome = 'valid' | 'invalid' | 'unknown';

export type CheckName =
  'format' | 'signature' | 'validity' | 'status' | 'holder' | 'audience' | 'nonce';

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

export function expect(name: CheckName, holds: boolean, reason: string): Check {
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

export function invalidCredential(message: string): TesseraError {
  return new TesseraError('invalid-credential', message);
}
