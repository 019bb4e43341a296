import canonicalize from 'canonicalize';
import { orThrow, TesseraError } from '../base/errors.ts';

/** The JSON Canonicalization Scheme, RFC 8785. */
export function canonicalJson(value: unknown): string {
  const problem = 'The data holds a value that JSON cannot carry, such as broken Unicode text.';
  const text = orThrow(() => canonicalize(value), 'invalid-input', problem);
  if (text === undefined) throw new TesseraError('invalid-input', problem);
  return text;
}
