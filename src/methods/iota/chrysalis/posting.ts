import * as v from 'valibot';
import { inParallel } from '../../../base/in-parallel.ts';
import { parseWith } from '../../../base/schema.ts';
import { didSchema } from '../../../did/did.ts';
import type { SignedWrite, WriteOutcome } from '../../../did/ledger.ts';
import { IndexReader, type Reading } from './chain/index-reader.ts';
import { follow, followersIn, type Trail } from './chain/trail.ts';
import { NO_MESSAGE } from './format/layout.ts';
import { versionIdOf } from './resolution.ts';
import type { Chain } from './tangle.ts';

const postingSchema = v.object({
  did: didSchema,
  form: v.picklist(['Integration', 'Diff']),
  /** The latest integration message, and the latest of either kind, when it was signed. */
  base: v.string(),
  tip: v.string(),
  /** Tells its copies from its rivals, however they were attached or encoded. */
  signature: v.string(),
  /** In hex. */
  data: v.string(),
});

/** A signed message as the outbox stores it. */
export type Posting = v.InferOutput<typeof postingSchema>;

export function parsePosting({ payload }: SignedWrite): Posting {
  return parseWith(postingSchema, payload, 'invalid-input', 'The stored write');
}

/** Where a signed message stands on the Tangle. */
export interface PostingStatus {
  /** Set once nothing can change it. */
  outcome?: WriteOutcome;
  /** The messages that carry it and may yet count. */
  copies: string[];
  /** True when a later message names one of them, so that another copy would orphan it. */
  builtUpon: boolean;
}

const LOST: PostingStatus = {
  copies: [],
  builtUpon: false,
  outcome: {
    status: 'failed',
    failure: {
      code: 'conflict',
      message:
        'Another change of this identity reached the Tangle first, so this one does not count. ' +
        'Review your changes and publish them again.',
    },
  },
};

export async function findPostingStatus(
  reading: Reading,
  chain: Chain,
  posting: Posting,
): Promise<PostingStatus> {
  const { node } = reading;
  const isDiff = posting.form === 'Diff';
  const bases = countUpTo(chain.integrations, posting.base, NO_MESSAGE);
  if (bases === undefined) return lostUnlessLagging(reading, posting.base);

  const { reader, trail } = isDiff
    ? await diffsOf(reading, chain, posting.base)
    : { reader: new IndexReader(reading), trail: chain.integrations };
  const previous = isDiff ? posting.tip : posting.base;
  const position = countUpTo(trail, previous, reader.start);
  if (position === undefined) return lostUnlessLagging(reading, previous);

  const link = trail.links[position];
  const contenders = [...(link ? [link] : []), ...(followersIn(trail).get(previous) ?? [])];
  const signatures = await inParallel(
    contenders,
    async (id) => (await reader.entry(id))?.signed.proof.signatureValue,
  );
  const copies = contenders.filter((_, index) => signatures[index] === posting.signature);
  const counts = link !== undefined && copies.includes(link);

  // A diff is lost when the next integration message was written without knowing of it.
  const successor = isDiff ? chain.integrations.links[bases] : undefined;
  const supersededAt = successor && (await node.milestoneOf(successor));
  const milestone = link && (await node.milestoneOf(link));
  if (supersededAt && !(counts && milestone && milestone < supersededAt)) return LOST;
  if (milestone && !counts) return LOST;

  const builtUpon = counts && link !== chain.tip?.id && !successor;
  if (counts && (milestone || (builtUpon && chain.settled))) {
    const versionId = isDiff ? versionIdOf(bases, position + 1) : versionIdOf(bases + 1, 0);
    const outcome = { status: 'confirmed', proposed: false, did: posting.did, versionId } as const;
    return { outcome, copies, builtUpon };
  }

  // An integration message that is sent now would undo the diffs that came since it was signed.
  const overtaken = chain.settled && chain.tip?.id !== posting.tip;
  return copies.length === 0 && overtaken ? LOST : { copies, builtUpon };
}

/** How many links lead up to a message, itself included. Undefined when it is not one of them. */
function countUpTo({ links }: Trail, id: string, start: string): number | undefined {
  if (id === start) return 0;
  return links.includes(id) ? links.indexOf(id) + 1 : undefined;
}

/** A node that has never seen the message fails here, and is not taken as proof of a lost fork. */
async function lostUnlessLagging({ node }: Reading, id: string): Promise<PostingStatus> {
  await node.statusOf(id);
  return LOST;
}

async function diffsOf(
  reading: Reading,
  chain: Chain,
  id: string,
): Promise<{ reader: IndexReader; trail: Trail }> {
  if (chain.base?.id === id) {
    return { reader: new IndexReader(reading, chain.base), trail: chain.diffs };
  }
  const content = (await new IndexReader(reading).entry(id))?.content;
  if (!content) throw reading.node.failure(`has lost the message ${id}`);
  const reader = new IndexReader(reading, { id, content });
  return { reader, trail: await follow(reader, (await reading.node.list(reader.index)).ids) };
}
