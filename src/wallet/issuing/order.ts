import * as v from 'valibot';
import { jsonObjectSchema } from '../../base/json.ts';
import { textSchema } from '../../base/schema.ts';
import { parseTimestamp } from '../../base/time.ts';
import { didSchema } from '../../did/did.ts';

export const pathsSchema = v.array(v.array(v.union([v.string(), v.number()])));

/** What both a site and the person say about a credential to issue. */
export const orderEntries = {
  format: textSchema(64),
  type: v.pipe(textSchema(256), v.regex(/^\S+$/, 'Expected a name without spaces')),
  subject: didSchema,
  claims: jsonObjectSchema,
  validUntil: v.optional(
    v.pipe(
      v.string(),
      v.check(
        (text) => parseTimestamp(text) !== undefined,
        'Expected a time like 2030-01-31T12:00:00Z',
      ),
    ),
  ),
};

export const orderSchema = v.object({
  ...orderEntries,
  /** By default, each top-level claim. */
  selective: v.optional(pathsSchema),
  issuerName: v.optional(textSchema(200)),
});

export type Order = v.InferOutput<typeof orderSchema>;
