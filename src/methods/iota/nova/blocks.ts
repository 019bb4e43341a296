import * as v from 'valibot';
import { hasCode, TesseraError } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { Signer } from '../../../crypto/private-key.ts';
import type { SignedWrite, Stamp, WriteOutcome } from '../../../did/ledger.ts';
import {
  type Blocks,
  hasAnyOutput,
  hasOutputsFrom,
  INPUTS_UNKNOWN,
  type Waiting,
} from '../utxo/block-ledger.ts';
import { digitsSchema, fromHex, hexSchema, outputIdOf } from '../utxo/codec.ts';
import { blockIdOf, type Payload, slotOf, TAGGED_DATA } from './codec.ts';
import type { NovaNodes } from './nodes.ts';
import { NANOS_IN_MILLISECOND, slotAt } from './protocol.ts';
import { issuanceOf, signBlock } from './signing.ts';
import { type BlockStatus, blockStatusSchema, transactionStatusSchema } from './status.ts';

const blockSchema = v.object({
  header: v.object({ issuingTime: digitsSchema }),
  body: v.object({
    payload: v.nullish(v.object({ type: v.number(), data: v.optional(hexSchema) })),
  }),
});

/** Latest first. */
const STAGES = [
  {
    states: ['finalized', 'confirmed', 'committed'],
    note: 'The write is confirmed, and not final yet.',
  },
  { states: ['accepted'], note: 'The network has accepted the write, and has yet to confirm it.' },
  { states: ['pending'], note: 'The block is pending: the network has yet to accept it.' },
  {
    states: ['unseen'],
    note: 'The node does not show the block yet. If it is lost, another follows.',
  },
];

/** Each block burns some of the issuer's credit, so a write is not issued again for ever. */
const MAX_BLOCKS = 3;

const CONFIRMED = { status: 'confirmed', proposed: false } as const;

const GIVEN_UP: WriteOutcome = {
  status: 'failed',
  failure: {
    code: 'rejected',
    message: `The network dropped the write ${MAX_BLOCKS} times, and may be congested. Nothing was spent.`,
  },
};

const CONGESTED: Waiting = {
  status: 'pending',
  note: 'The node is congested, and keeps dropping the write.',
};

type Finding = WriteOutcome | Waiting | undefined;

export class NovaBlocks implements Blocks {
  constructor(private readonly nodes: NovaNodes) {}

  async attach(payload: JsonObject, account?: Signer): Promise<string> {
    if (!account) throw new TesseraError('internal', 'A block needs an account to sign it.');
    const { parameters } = await this.nodes.info();
    const block = await signBlock(this.nodes, payload as Payload, account);
    await this.nodes.post(block).catch((error: unknown) => {
      // A node that did not answer may still have taken the block, so it is followed like any other.
      if (!hasCode(error, 'unreachable')) throw error;
    });
    return blockIdOf(block, slotAt(BigInt(block.header.issuingTime), parameters));
  }

  async findOutcome({ transactionId, payload, attachments = [] }: SignedWrite): Promise<Finding> {
    const found = await inParallel(attachments, (id) => this.#statusOfOwn(id));
    const blocks = found.filter((block) => block !== undefined);

    const content = payload.content as Payload;
    if (content.type === TAGGED_DATA) return outcomeOfData(blocks) ?? outcomeOfLost(blocks);

    const outcome =
      (await this.#outcomeOfTransaction(transactionId, blocks)) ?? outcomeOfLost(blocks);
    if (outcome?.status !== 'failed') return outcome;
    // A repeat also fails when the write itself spent its inputs, so long ago that its records are
    // pruned. Its outputs show that for longer, and once its inputs are gone, nothing rules it out.
    if (await hasOutputsFrom(this.nodes, transactionId)) return CONFIRMED;
    const inputIds = content.transaction.inputs.map((it) =>
      outputIdOf(it.transactionId, it.transactionOutputIndex),
    );
    return (await hasAnyOutput(this.nodes, inputIds)) ? outcome : INPUTS_UNKNOWN;
  }

  /** The time is the issuer's own, which the network accepts only when it is close to its own. */
  async readTimestamp(blockId: string): Promise<Stamp | undefined> {
    const block = await this.nodes.find(`blocks/${blockId}`, blockSchema);
    if (!block) return undefined;

    const { payload } = block.body;
    const data = fromHex(payload?.type === TAGGED_DATA ? payload.data : undefined);
    if ((await this.#statusAt(`blocks/${blockId}`))?.state !== 'finalized') return { data };
    return { data, time: Number(BigInt(block.header.issuingTime) / NANOS_IN_MILLISECOND) };
  }

  async #outcomeOfTransaction(id: string, attached: BlockStatus[]): Promise<Finding> {
    const included = await this.#statusAt(`transactions/${id}/included-block`);
    const own = await this.nodes.find(`transactions/${id}/metadata`, transactionStatusSchema);
    const blocks = included ? [included, ...attached] : attached;
    const reports = [...(own ? [own] : []), ...blocks.map(({ transaction }) => transaction)];
    const states = reports.flatMap(({ state }) => state ?? []);

    if (states.includes('finalized')) return CONFIRMED;
    const isOursJudged = attached.some(({ state }) => state === 'finalized');
    const failure = reports.find(
      (it) => it.failure && (isOursJudged || !it.isAboutUnlocks),
    )?.failure;
    if (failure) return { status: 'failed', failure };
    if (states.length === 0 && included?.state === 'finalized') return CONFIRMED;
    if (!own && blocks.length === 0 && (await hasOutputsFrom(this.nodes, id))) return CONFIRMED;

    // A transaction stays "pending" after its block is lost, so only the block tells if it moves.
    const progress = states.filter((state) => state !== 'pending');
    return waitingIn([...progress, ...blocks.map(({ state }) => state)]);
  }

  /** A block that the node does not know may still reach it, until the block's slot is committed. */
  async #statusOfOwn(blockId: string): Promise<BlockStatus | undefined> {
    const status = await this.#statusAt(`blocks/${blockId}`);
    if (status) return status;

    const { latestCommitment } = await issuanceOf(this.nodes);
    const isFresh = slotOf(blockId) > latestCommitment.slot;
    return isFresh ? { blockId, state: 'unseen', transaction: {} } : undefined;
  }

  #statusAt(path: string): Promise<BlockStatus | undefined> {
    return this.nodes.find(`${path}/metadata`, blockStatusSchema);
  }
}

function outcomeOfData(blocks: BlockStatus[]): Finding {
  const final = blocks.find(({ state }) => state === 'finalized');
  if (final) return { ...CONFIRMED, blockId: final.blockId };
  return waitingIn(blocks.map(({ state }) => state));
}

/** When no block is under way. Undefined while another is worth issuing. */
function outcomeOfLost(blocks: BlockStatus[]): Finding {
  const failure = blocks.at(-1)?.failure;
  if (failure) return { status: 'failed', failure };
  if (blocks.length < MAX_BLOCKS) return undefined;
  // A block that one node has dropped can still be accepted, until it is orphaned.
  return blocks.every(({ state }) => state === 'orphaned') ? GIVEN_UP : CONGESTED;
}

function waitingIn(reported: string[]): Waiting | undefined {
  const stage = STAGES.find(({ states }) => states.some((state) => reported.includes(state)));
  return stage && { status: 'pending', note: stage.note };
}
