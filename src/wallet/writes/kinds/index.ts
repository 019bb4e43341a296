import * as v from 'valibot';
import type { WriteSummary } from '../../outbox/summary.ts';
import type { WriteDefinition } from '../plan.ts';
import { changeControl, proposal } from './control.ts';
import { publish, revocation, update } from './document.ts';
import { deactivate, deletion, reactivate } from './deactivation.ts';
import { replace } from './replace.ts';
import { send } from './send.ts';
import { timestamp } from './timestamp.ts';

/** Every kind of ledger write. The type checker asks a new one for its summary, words and view. */
export const WRITES = {
  publish,
  update,
  revocation,
  deactivate,
  reactivate,
  delete: deletion,
  changeControl,
  proposal,
  send,
  timestamp,
  replace,
} satisfies { [Kind in WriteSummary['kind']]: WriteDefinition<v.GenericSchema<{ kind: Kind }>> };

export type WriteKind = keyof typeof WRITES;

export const intentSchema = v.variant(
  'kind',
  Object.values(WRITES).map(({ schema }) => schema),
);

/** A ledger write that the person wants. It names either an identity or a network. */
export type Intent = v.InferOutput<typeof intentSchema>;
export type IntentOf<Kind extends WriteKind> = Intent & { kind: Kind };

export function definitionOf({ kind }: { kind: WriteKind }): WriteDefinition {
  return WRITES[kind];
}
