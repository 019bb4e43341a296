/**
 * Callers branch on these, so a code never changes its meaning.
 *
 * @example
 * const isWorthRetrying = (code: ErrorCode) => code === 'unreachable' || code === 'busy';
 */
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

/**
 * What a failure is about, for a program to act on or to word in another language. An error has the
 * members that apply to it and were known. None ever holds a secret.
 *
 * @example
 * const describe = ({ host, httpStatus }: ErrorDetails) => `${host} said ${httpStatus}`;
 */
export interface ErrorDetails {
  did?: string;
  /** A key or a service of a DID document, as its fragment or its whole id. */
  entry?: string;
  versionId?: string;
  /** A DID method, as the word after `did:`. */
  method?: string;
  /** A network, by the name that it is configured with. */
  network?: string;
  /** An account's address on a ledger. */
  address?: string;
  transactionId?: string;
  /** The server that failed or refused. */
  host?: string;
  httpStatus?: number;
  /** The other side's own code for its refusal, such as `invalid_grant`. */
  reason?: string;
  /** The part of the input that is wrong, as a dotted path. */
  path?: string;
  /** What was not understood: a format, an algorithm, a kind of proof or an action. */
  feature?: string;
  /** For `too-large`: the most that is allowed, and what came, in the unit of the message. */
  limit?: number;
  actual?: number;
  /** For `insufficient-funds`: decimal amounts, in the currency's smallest unit. */
  needed?: string;
  available?: string;
  /** For `busy`: the milliseconds until another try can succeed. */
  retryAfter?: number;
}

/** An error as plain data, for a message or a stored record. */
export interface Failure {
  code: ErrorCode;
  message: string;
  details?: ErrorDetails;
}

/**
 * What Tessera throws. Branch on `code` and `details`; `message` is English, and may change.
 *
 * @example
 * try {
 *   createResolver({ networks: [{ ledger: 'chrysalis', name: 'main', urls: [] }] });
 * } catch (error) {
 *   if (error instanceof TesseraError) console.log(error.details.path); // → urls
 * }
 */
export class TesseraError extends Error {
  override readonly name = 'TesseraError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, message: string, options: ErrorDetails & ErrorOptions = {}) {
    const { cause, ...details } = options;
    super(message, 'cause' in options ? { cause } : undefined);
    this.code = code;
    this.details = details;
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
  if (!(error instanceof TesseraError)) return { code: 'internal', message: messageOf(error) };
  const { code, message, details } = error;
  return Object.keys(details).length > 0 ? { code, message, details } : { code, message };
}

export function fromFailure({ code, message, details }: Failure): TesseraError {
  return new TesseraError(code, message, details);
}

/** Runs code that throws untyped errors on bad input, and throws a typed one in their place. */
export function orThrow<T>(
  attempt: () => T,
  code: ErrorCode,
  message: string,
  details?: ErrorDetails,
): T {
  try {
    return attempt();
  } catch (cause) {
    if (cause instanceof TesseraError) throw cause;
    throw new TesseraError(code, message, { ...details, cause });
  }
}
