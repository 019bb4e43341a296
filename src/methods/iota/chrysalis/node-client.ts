import * as v from 'valibot';
import { hostOf } from '../../../base/display/text.ts';
import type { TesseraError } from '../../../base/errors.ts';
import { type HttpReply, jsonPost } from '../../../base/http.ts';
import { unique } from '../../../base/lists.ts';
import { parseWith } from '../../../base/schema.ts';
import { hex, jsonFromBytes, toUtf8 } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import { nodeError, type NodePool } from '../../node-pool.ts';
import { errorMessageIn, lacksProofOfWork, NO_PROOF_OF_WORK } from '../node-errors.ts';
import { dataIn } from './format/ledger-message.ts';

const messageId = v.pipe(v.string(), v.regex(/^[\da-f]{64}$/, 'Expected a message id'));

const indexSchema = v.object({
  maxResults: v.number(),
  count: v.number(),
  messageIds: v.array(messageId),
});

const statusSchema = v.object({
  referencedByMilestoneIndex: v.nullish(v.number()),
  shouldPromote: v.nullish(v.boolean()),
  shouldReattach: v.nullish(v.boolean()),
});

const infoSchema = v.object({ features: v.array(v.string()), minPoWScore: v.number() });
const tipsSchema = v.object({ tipMessageIds: v.array(messageId) });

export type MessageStatus = v.InferOutput<typeof statusSchema>;

export interface Listing {
  ids: string[];
  /** How many more messages the index can take before this node cuts its list short. */
  room: number;
}

const MAX_PARENTS = 8;

const PROMOTION_INDEX = 'PROMOTE';

/** One node's `/api/v1`. A chain is read from one node, whose answers agree with one another. */
export class NodeClient {
  readonly host: string;

  constructor(
    private readonly pool: NodePool,
    readonly url: string,
  ) {
    this.host = hostOf(url);
  }

  async list(index: string): Promise<Listing> {
    const path = `messages?index=${hex.encode(toUtf8(index))}`;
    const { maxResults, count, messageIds } = await this.#get(path, indexSchema);
    // There is no paging, and what is cut off may be the latest update.
    if (messageIds.length >= maxResults || messageIds.length < count) {
      throw this.failure(
        `lists only the first ${messageIds.length} messages of this DID, so the latest may be missing`,
      );
    }
    return { ids: unique(messageIds), room: maxResults - 1 - messageIds.length };
  }

  /** Undefined for a message that carries no indexed data. */
  async dataOf(id: string): Promise<Uint8Array | undefined> {
    const { ok, body } = await this.#request(`messages/${id}/raw`);
    if (!ok) throw this.failure(`lists the message ${id} and does not have it`);
    if (hex.encode(blake2b256(body)) !== id) {
      throw this.failure(`answered with another message than ${id}`);
    }
    return dataIn(body);
  }

  statusOf(id: string): Promise<MessageStatus> {
    return this.#get(`messages/${id}/metadata`, statusSchema);
  }

  /** Undefined until a milestone references the message. */
  async milestoneOf(id: string): Promise<number | undefined> {
    return (await this.statusOf(id)).referencedByMilestoneIndex ?? undefined;
  }

  /** The node picks the parents and does the proof of work. Throws `rejected` when it will not. */
  async post(index: string, dataInHex: string, parentMessageIds?: string[]): Promise<void> {
    const { features, minPoWScore } = await this.#get('info', infoSchema);
    if (lacksProofOfWork(minPoWScore, features)) throw this.#noProofOfWork();

    const payload = { type: 2, index: hex.encode(toUtf8(index)), data: dataInHex };
    const reply = await this.#request('messages', jsonPost({ parentMessageIds, payload }));
    if (reply.ok) return;

    const reason = errorMessageIn(reply);
    if (/proof.of.work|\bpow\b/i.test(reason)) throw this.#noProofOfWork();
    throw nodeError('rejected', this.url, `refused the message (${reason})`);
  }

  /** An empty message that approves a stuck one and fresh tips, so that milestones reach it. */
  async promote(id: string): Promise<void> {
    const { tipMessageIds } = await this.#get('tips', tipsSchema);
    const parents = unique([id, ...tipMessageIds]).slice(0, MAX_PARENTS);
    await this.post(PROMOTION_INDEX, '', parents.sort());
  }

  failure(problem: string): TesseraError {
    return nodeError('unreachable', this.url, problem);
  }

  #noProofOfWork(): TesseraError {
    return nodeError('rejected', this.url, NO_PROOF_OF_WORK);
  }

  async #get<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T> {
    const { ok, status, body } = await this.#request(path);
    if (!ok) throw this.failure(`did not answer as a Tangle node does (HTTP ${status})`);
    const what = `The reply from ${this.host}`;
    const json = jsonFromBytes(body, 'unreachable', what);
    return parseWith(v.object({ data: schema }), json, 'unreachable', what).data;
  }

  #request(path: string, init: RequestInit = {}): Promise<HttpReply> {
    return this.pool.request(this.url, init, `/api/v1/${path}`);
  }
}
