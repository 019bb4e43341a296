import * as v from 'valibot';
import type { Failure } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import type { JsonObject } from '../../../base/json.ts';
import { unique } from '../../../base/lists.ts';
import { SECOND } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { SignedWrite, Stamp, WriteOutcome } from '../../../did/ledger.ts';
import { parseIotaDid } from '../iota-did.ts';
import { type Blocks, hasOutputsFrom, INPUTS_UNKNOWN, type Waiting } from '../utxo/block-ledger.ts';
import { fromHex, hexSchema, idSchema, outputIdOf, u32Schema } from '../utxo/codec.ts';
import { aliasOutputSchema, TAGGED_DATA, TRANSACTION } from './codec.ts';
import type { StardustNodes } from './nodes.ts';

/** What a signed write holds here. */
export interface Posting extends JsonObject {
  /** A block's payload. */
  content: JsonObject & { type: number };
  did?: Did;
  /** Absent when the write destroys the DID. */
  versionId?: string;
  isNew?: boolean;
}

const metadataSchema = v.object({
  blockId: idSchema(32),
  isSolid: v.boolean(),
  referencedByMilestoneIndex: v.nullish(v.number()),
  ledgerInclusionState: v.nullish(v.string()),
  conflictReason: v.nullish(v.number(), 255),
  shouldPromote: v.nullish(v.boolean()),
  shouldReattach: v.nullish(v.boolean()),
});

type Metadata = v.InferOutput<typeof metadataSchema>;

const tipsSchema = v.object({ tips: v.array(idSchema(32)) });
const blockSchema = v.object({
  payload: v.nullish(v.object({ type: v.number(), data: v.optional(hexSchema) })),
});

const MAX_PARENTS = 8;
/** Also what a transaction hears that was included so long ago that the node has pruned it. */
const CONFLICT_INPUT_UNKNOWN = 3;

const NOTES = {
  unsolid: 'The node is still fetching the blocks that this one builds on.',
  solid: 'The block is solid, and waits for a milestone to reference it.',
  promoted: 'The block was falling behind and has been promoted. It waits for a milestone.',
  included: 'The ledger has included the transaction, and the node’s indexer is catching up.',
};

/** By a block's `conflictReason`. */
const CONFLICTS: Partial<Record<number, string>> = {
  1: 'Another transaction has already used the same funds or changed the same identity.',
  2: 'Another transaction used the same funds or changed the same identity at the same moment.',
  4: 'The amounts that go in and come out are not equal.',
  5: 'The transaction is not signed by the key that may do this.',
  6: 'The transaction uses funds that are still locked until a later time.',
  7: 'The transaction’s native tokens do not add up.',
  8: 'The transaction does not pay back a deposit that came with the funds.',
  9: 'One of the transaction’s inputs is unlocked in a way that the ledger does not allow.',
  10: 'The transaction was made for other inputs than the ledger has. The node may have given wrong data.',
  11: 'The transaction names a sender who has not signed it.',
  12: 'The transaction changes the identity in a way that the ledger does not allow.',
  255: 'The transaction breaks one of the ledger’s rules, and the node does not say which.',
};

export class StardustBlocks implements Blocks {
  constructor(private readonly nodes: StardustNodes) {}

  attach(payload: JsonObject): Promise<string> {
    return this.#post({ payload });
  }

  async findOutcome(write: SignedWrite): Promise<WriteOutcome | Waiting | undefined> {
    const posting = write.payload as Posting;
    const found = await inParallel(write.attachments ?? [], (id) => this.#metadataOf(id));
    const blocks = found.filter((block) => block !== undefined);

    if (posting.content.type === TRANSACTION) {
      // Asked after the blocks: once one attachment is included, all the others conflict.
      if (await this.#isIncluded(write.transactionId, blocks)) return this.#included(write);
      const refused = blocks.find((block) => block.ledgerInclusionState === 'conflicting');
      if (refused?.conflictReason === CONFLICT_INPUT_UNKNOWN) return INPUTS_UNKNOWN;
      if (refused) return { status: 'failed', failure: conflictFailure(refused.conflictReason) };
    } else {
      const referenced = blocks.find((block) => block.referencedByMilestoneIndex);
      if (referenced) return { status: 'confirmed', proposed: false, blockId: referenced.blockId };
    }

    const hopeful = blocks.findLast((block) => !block.shouldReattach);
    if (!hopeful) return undefined;
    if (hopeful.shouldPromote) {
      return {
        status: 'pending',
        note: NOTES.promoted,
        help: () => this.#promote(hopeful.blockId),
      };
    }
    return { status: 'pending', note: hopeful.isSolid ? NOTES.solid : NOTES.unsolid };
  }

  /** The time is that of the milestone which referenced the block. */
  async readTimestamp(blockId: string): Promise<Stamp | undefined> {
    const block = await this.nodes.find(`blocks/${blockId}`, blockSchema);
    if (!block) return undefined;

    const data = fromHex(block.payload?.type === TAGGED_DATA ? block.payload.data : undefined);
    const index = (await this.#metadataOf(blockId))?.referencedByMilestoneIndex;
    if (!index) return { data };

    const path = `milestones/by-index/${index}`;
    const { timestamp } = await this.nodes.get(path, v.object({ timestamp: u32Schema }));
    return { data, time: timestamp * SECOND };
  }

  #metadataOf(blockId: string): Promise<Metadata | undefined> {
    return this.nodes.find(`blocks/${blockId}/metadata`, metadataSchema);
  }

  async #isIncluded(transactionId: string, blocks: Metadata[]): Promise<boolean> {
    if (blocks.some((block) => block.ledgerInclusionState === 'included')) return true;
    const path = `transactions/${transactionId}/included-block`;
    if (await this.nodes.find(path, v.object({}))) return true;
    return hasOutputsFrom(this.nodes, transactionId);
  }

  async #included({ transactionId, payload }: SignedWrite): Promise<WriteOutcome | Waiting> {
    const { did, versionId, isNew } = payload as Posting;
    // A new DID that the indexer does not list yet would be taken for a deleted one.
    if (did && isNew && !(await this.nodes.latestOutputId(`alias/${parseIotaDid(did).objectId}`))) {
      const [alias] = await this.nodes.unspent([outputIdOf(transactionId, 0)], aliasOutputSchema);
      if (alias) return { status: 'pending', note: NOTES.included };
    }
    return { status: 'confirmed', proposed: false, did, versionId };
  }

  /** An empty block that approves the stuck one and fresh tips, so that milestones reach it. */
  async #promote(blockId: string): Promise<string> {
    const { tips } = await this.nodes.get('tips', tipsSchema);
    const parents = unique([blockId, ...tips]).slice(0, MAX_PARENTS);
    return this.#post({ parents: parents.sort() });
  }

  /** With nonce 0 the node does the proof of work, and picks the parents if none are given. */
  #post(parts: { payload?: JsonObject; parents?: string[] }): Promise<string> {
    return this.nodes.post({ protocolVersion: 2, ...parts, nonce: '0' });
  }
}

function conflictFailure(reason: number): Failure {
  const cause =
    CONFLICTS[reason] ?? `The ledger refused the transaction for an unknown reason (${reason}).`;
  const lostRace = reason === 1 || reason === 2;
  return { code: lostRace ? 'conflict' : 'rejected', message: `${cause} Nothing was spent.` };
}
