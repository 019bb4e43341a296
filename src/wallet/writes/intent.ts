import * as v from 'valibot';
import { textSchema } from '../../base/schema.ts';
import { ROLES } from '../../did/control.ts';
import { updateSchema } from '../../did/update.ts';
import { contentSchema } from '../timestamps/receipt.ts';

const id = textSchema(256);
const whole = (min: number): v.GenericSchema<number> =>
  v.pipe(
    v.number('Expected a number'),
    v.safeInteger('Expected a whole number'),
    v.minValue(min, `Expected at least ${min}`),
    v.maxValue(1_000_000, 'Expected at most a million'),
  );

export const accountIndexSchema = whole(0);
const amountSchema = v.pipe(v.string(), v.regex(/^\d{1,40}$/, 'Expected a whole amount'));

const indices = v.array(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 32 - 1)));

const controlChangeSchema = v.object({
  threshold: v.optional(whole(1)),
  add: v.array(v.object({ address: id, weight: whole(1), role: v.optional(v.picklist(ROLES)) })),
  remove: v.array(id),
  reweigh: v.array(v.object({ id, weight: whole(1) })),
});

export const intentSchema = v.variant('kind', [
  /** Sends the draft. For an identity that is not on the ledger yet, that creates it. */
  v.object({ kind: v.literal('publish'), identityId: id }),
  /** Publishes these updates and leaves the draft alone. */
  v.object({ kind: v.literal('update'), identityId: id, updates: v.array(updateSchema) }),
  v.object({ kind: v.picklist(['deactivate', 'reactivate', 'delete']), identityId: id }),
  /** Sets and clears places in the revocation list, and publishes the list if there is none. */
  v.object({ kind: v.literal('revocation'), identityId: id, revoke: indices, restore: indices }),
  v.object({
    kind: v.literal('changeControl'),
    identityId: id,
    change: controlChangeSchema,
    paidBy: v.optional(accountIndexSchema),
  }),
  v.object({
    kind: v.literal('proposal'),
    identityId: id,
    proposalId: id,
    act: v.picklist(['approve', 'execute', 'remove']),
  }),
  v.object({
    kind: v.literal('send'),
    methodId: id,
    account: accountIndexSchema,
    to: id,
    amount: amountSchema,
  }),
  v.object({
    kind: v.literal('timestamp'),
    methodId: id,
    account: accountIndexSchema,
    title: textSchema(1024),
    content: contentSchema,
  }),
  /** Takes the place of a write that is stuck. */
  v.object({
    kind: v.literal('replace'),
    methodId: id,
    writeId: id,
    how: v.picklist(['speed-up', 'cancel']),
  }),
]);

/** A ledger write that the person wants, before it is planned, priced or signed. */
export type Intent = v.InferOutput<typeof intentSchema>;
export type IntentOf<Kind extends Intent['kind']> = Intent & { kind: Kind };

/** What the person agreed to. A write is signed only while all of it still holds. */
export const termsSchema = v.object({
  /** Chosen by the caller, so that confirming twice sends once. */
  writeId: id,
  fingerprint: id,
  costLimit: amountSchema,
  sponsored: v.boolean(),
});

export type Terms = v.InferOutput<typeof termsSchema>;
