/** The contract that each kind of write fulfils. The kinds are listed in `kinds/index.ts`. */
import * as v from 'valibot';
import type { Amount, Currency } from '../../base/display/amounts.ts';
import { textSchema } from '../../base/schema.ts';
import type { Change } from '../../did/changes.ts';
import type { Control } from '../../did/control.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Actor, Confirmed, Ledger, PreparedWrite, Replacement } from '../../did/ledger.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Account } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import type { Drafts } from '../identities/drafts.ts';
import type { Issuer } from '../issuing/issuer.ts';
import type { ActivityKind } from '../journal/activity.ts';
import type { OutboxEntry, Purpose } from '../outbox/records.ts';
import type { WriteDescription, WriteSummary } from '../outbox/summary.ts';

export type IntentSchema = v.GenericSchema<{ kind: string }>;
export type KindOf<Schema extends IntentSchema> = v.InferOutput<Schema>['kind'];

export interface WriteDefinition<Schema extends IntentSchema = IntentSchema> {
  /** Its intent: what the person wants, before it is planned, priced or signed. */
  schema: Schema;
  /** The heading under which the activity log shows it. */
  activity: ActivityKind;
  /** Whether a gas station may pay for it, on a network that has one. */
  canSponsor: boolean;
  /** Always asks the ledger first, so that nothing is written over. */
  plan(intent: v.InferOutput<Schema>, planning: Planning): Promise<Plan<KindOf<Schema>>>;
  /** Runs in the transaction that stores the outcome. */
  onConfirmed?(tx: Transaction, entry: OutboxEntry, outcome: Confirmed): Promise<void>;
}

/** Gives `plan` the type of its intent from the schema. */
export function defineWrite<Schema extends IntentSchema>(
  definition: WriteDefinition<Schema>,
): WriteDefinition<Schema> {
  return definition;
}

export interface Planning extends Context {
  cache: ChainCache;
  drafts: Drafts;
  issuer: Issuer;
}

/** An intent, worked out against what the ledger says now. */
export interface Plan<Kind extends string = string> extends Purpose {
  ledger: Ledger;
  /** Absent on a ledger without accounts. */
  account?: Account;
  /** Another account, which pays in its place. */
  payer?: Account;
  effect: Effect;
  /** Of the intent's own kind, by which it is logged and booked. */
  summary: WriteSummary & { kind: Kind };
  /** Stored in place of the summary, for a write that stands for another. */
  standsFor?: WriteDescription;
  clearsDraft?: boolean;
  /** Whether harm would be done twice, if that undecided write took effect as well. */
  wouldRepeat(other: OutboxEntry): boolean;
  prepare(actor: Actor): Promise<PreparedWrite>;
}

interface NewDocument {
  changes: Change[];
  /** The whole document afterwards. */
  document: DidDocument;
}

/** What a write does, as it is shown before the person agrees. */
export type Effect = {
  /** What cannot be undone from this wallet, and so needs a typed confirmation. */
  irreversible?: 'gives-up-control' | 'deletes' | 'deactivates';
} & (
  | ({ kind: 'document'; isCarriedOver?: boolean } & NewDocument)
  /** The credentials are named in words. */
  | ({ kind: 'revocation'; revoked: string[]; restored: string[] } & NewDocument)
  /** Some documents list their controller, and so change too. */
  | ({ kind: 'control'; before: Control; after: Control } & Partial<NewDocument>)
  | { kind: 'deactivation' | 'deletion' | 'proposal-removal' }
  | { kind: 'payment'; to: string; amount: Amount; currency: Currency }
  | { kind: 'timestamp'; title: string }
  | { kind: 'replacement'; how: Replacement; description: string }
);

export type EffectOf<Kind extends Effect['kind']> = Effect & { kind: Kind };

export const idSchema = textSchema(256);
export const amountSchema = v.pipe(v.string(), v.regex(/^\d{1,40}$/, 'Expected a whole amount'));
export const accountIndexSchema = wholeNumberFrom(0);

/** What the person agreed to. A write is signed only while all of it still holds. */
export const termsSchema = v.object({
  /** Chosen by the caller, so that confirming twice sends once. */
  writeId: idSchema,
  fingerprint: idSchema,
  costLimit: amountSchema,
  sponsored: v.boolean(),
});

export type Terms = v.InferOutput<typeof termsSchema>;

export function wholeNumberFrom(min: number): v.GenericSchema<number> {
  return v.pipe(
    v.number('Expected a number'),
    v.safeInteger('Expected a whole number'),
    v.minValue(min, `Expected at least ${min}`),
    v.maxValue(1_000_000, 'Expected at most a million'),
  );
}
