import * as v from 'valibot';
import { hasCode } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { Signer } from '../../../crypto/private-key.ts';
import type {
  Attempt,
  Ledger,
  PreparedWrite,
  SignedWrite,
  Undecided,
  WriteOutcome,
} from '../../../did/ledger.ts';
import { failIfFirstRefused } from '../node-errors.ts';
import { outputIdOf, toHex } from './codec.ts';
import type { RestNodes } from './rest-nodes.ts';

export interface Waiting extends Undecided {
  /** Something that the node asks for, so that the block gets confirmed. */
  help?: () => Promise<unknown>;
}

/** What differs between the generations. */
export interface Blocks {
  /** Puts a payload into a new block, and gives the block's id. */
  attach(payload: JsonObject, account?: Signer): Promise<string>;
  /** Undefined when no block carries the write, or none that can still be confirmed. */
  findOutcome(write: SignedWrite): Promise<WriteOutcome | Waiting | undefined>;
}

export const INPUTS_UNKNOWN: Waiting = {
  status: 'pending',
  note: 'The transaction may have gone through: the node no longer has a record of its funds.',
};

const REATTACHED = 'The write’s first block was left behind, so the write has been reattached.';

/** A ledger on which a write travels in a block, and in another when that one gets nowhere. */
export class BlockLedger implements Pick<Ledger, 'submit' | 'outcomeOf'> {
  constructor(private readonly blocks: Blocks) {}

  async outcomeOf(write: SignedWrite): Promise<WriteOutcome | Undecided | undefined> {
    const outcome = await this.blocks.findOutcome(write);
    if (outcome?.status !== 'pending') return outcome;
    return { ...undecided(write, outcome.note), needsNoRepeat: !outcome.help };
  }

  async submit(write: SignedWrite, attempt: Attempt = {}): Promise<WriteOutcome | Undecided> {
    const outcome = await this.blocks.findOutcome(write);
    if (!outcome) return this.#attach(write, attempt);
    if (outcome.status !== 'pending') return outcome;

    try {
      await outcome.help?.();
      return undecided(write, outcome.note);
    } catch (error) {
      // The block itself is out, and may be confirmed without help.
      if (hasCode(error, 'rejected')) return undecided(write, error.message);
      throw error;
    }
  }

  async #attach(write: SignedWrite, attempt: Attempt): Promise<WriteOutcome | Undecided> {
    try {
      const blockId = await this.blocks.attach(
        write.payload.content as JsonObject,
        attempt.account,
      );
      // Returns at once: the id must be stored before anything else can fail.
      const attachments = [...(write.attachments ?? []), blockId];
      return undecided({ ...write, attachments }, 'The node has taken the block.');
    } catch (error) {
      return failIfFirstRefused(error, attempt);
    }
  }
}

function undecided({ attachments = [] }: SignedWrite, note: string): Undecided {
  const told = attachments.length > 1 ? `${REATTACHED} ${note}` : note;
  return { status: 'pending', note: told, attachments };
}

/** With no tag, so that nothing tells a timestamp from any other 32 bytes. */
export function prepareTaggedData(type: number, hash: Uint8Array): PreparedWrite {
  const data = toHex(hash);
  const write = { transactionId: data, payload: { content: { type, data } } };
  return { proposes: false, sign: async () => write };
}

/** A node prunes blocks and keeps unspent outputs, so these prove a transaction for longer. */
export function hasOutputsFrom(nodes: RestNodes, transactionId: string): Promise<boolean> {
  return hasAnyOutput(nodes, [outputIdOf(transactionId, 0), outputIdOf(transactionId, 1)]);
}

/** Spent or not. */
export async function hasAnyOutput(nodes: RestNodes, outputIds: string[]): Promise<boolean> {
  const found = await inParallel(outputIds, (id) => nodes.find(`outputs/${id}`, v.object({})));
  return found.some(Boolean);
}
