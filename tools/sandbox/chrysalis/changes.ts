/** All that can happen to the Tangle. Its state file is a journal of these. */
import * as v from 'valibot';
import type { StateFormat } from '../state-file.ts';
import { decodeMessage } from './message.ts';

const Advice = v.picklist(['shouldPromote', 'shouldReattach']);
export type Advice = v.InferOutput<typeof Advice>;

const Change = v.variant('type', [
  v.object({ type: v.literal('message'), hex: v.pipe(v.string(), v.check(isMessage)) }),
  v.object({ type: v.literal('milestone'), ids: v.array(v.string()), seconds: v.number() }),
  v.object({ type: v.literal('mark'), id: v.string(), advice: Advice }),
  v.object({ type: v.literal('prune'), id: v.string() }),
]);
export type Change = v.InferOutput<typeof Change>;

export const JOURNAL_FORMAT: StateFormat<Change> = {
  kind: 'tessera-chrysalis-node',
  schema: Change,
  migrations: [],
};

function isMessage(hex: string): boolean {
  try {
    decodeMessage(Buffer.from(hex, 'hex'));
    return true;
  } catch {
    return false;
  }
}
