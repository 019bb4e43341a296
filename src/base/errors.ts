/** Callers branch on these, so a code never changes its meaning. */
export type ErrorCode =
  // Input
  | 'invalid-input'
  | 'invalid-did'
  | 'invalid-document'
  | 'invalid-update'
  | 'invalid-key'
  | 'invalid-credential'
  | 'invalid-phrase'
  | 'too-large'
  | 'unsupported'
  // Vault
  | 'not-set-up'
  | 'already-set-up'
  | 'locked'
  | 'wrong-password'
  | 'damaged-vault'
  | 'damaged-backup'
  | 'storage'
  | 'newer-format'
  | 'not-in-wallet'
  // Ledgers
  | 'method-not-supported'
  | 'network-not-configured'
  | 'not-found'
  | 'deactivated'
  | 'unreachable'
  | 'not-controller'
  | 'insufficient-funds'
  | 'conflict'
  | 'rejected'
  // Requests from sites
  | 'declined'
  | 'not-connected'
  | 'forbidden'
  | 'busy'
  | 'expired'
  | 'internal';

/** An error as plain data, for a message or a stored record. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

/** A failure whose message is written for the person or developer who will read it. */
export class TesseraError extends Error {
  override readonly name = 'TesseraError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is TesseraError & { code: Code } {
  return error instanceof TesseraError && codes.some((code) => code === error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  return {
    code: error instanceof TesseraError ? error.code : 'internal',
    message: messageOf(error),
  };
}

/** Runs code that throws untyped errors on bad input, and throws a typed one in their place. */
export function orThrow<T>(attempt: () => T, code: ErrorCode, message: string): T {
  try {
    return attempt();
  } catch (cause) {
    throw cause instanceof TesseraError ? cause : new TesseraError(code, message, { cause });
  }
}
