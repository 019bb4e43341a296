import * as v from 'valibot';

/** What an issuer says of a credential today. */
export type Standing = 'valid' | 'revoked' | 'suspended';

/** The specifications ask for a text or for a number, and issuers write either in both places. */
export const indexSchema = v.pipe(
  v.union([v.number(), v.pipe(v.string(), v.digits(), v.transform(Number))], 'Expected an index'),
  v.safeInteger('Expected a whole number'),
  v.minValue(0, 'Expected an index that is not negative'),
);
