import { plainText } from '../../base/display/text.ts';
import { type ErrorCode, TesseraError } from '../../base/errors.ts';

const MAX_QUOTE_LENGTH = 200;

/** Shared code speaks of credentials, and to the caller `unsupported` means "pass it on". */
const MISLEADING_CODES: ErrorCode[] = ['unsupported', 'invalid-credential', 'invalid-key'];

export function invalidRequest(message: string): TesseraError {
  return new TesseraError('invalid-input', message);
}

export function asRequestError(cause: unknown): TesseraError {
  if (!(cause instanceof TesseraError)) {
    return new TesseraError('invalid-input', 'The request could not be read.', { cause });
  }
  if (!MISLEADING_CODES.includes(cause.code)) return cause;
  const problem = cause.message.charAt(0).toLowerCase() + cause.message.slice(1);
  return new TesseraError('invalid-input', `The request is not valid: ${problem}`, {
    ...cause.details,
    cause,
  });
}

/** A verifier's own words, fit for a sentence of ours. Later lines tend to be a parser's dump. */
export function quoted(text: string): string {
  const [line = ''] = text.trim().slice(0, MAX_QUOTE_LENGTH).split('\n');
  return `"${plainText(line).replace(/\.$/, '')}"`;
}
