import { hasCode } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import type { Attempt, SignedWrite, Undecided, WriteOutcome } from '../../../did/ledger.ts';
import { failIfFirstRefused } from '../node-errors.ts';
import type { Reading } from './chain/index-reader.ts';
import { findPostingStatus, parsePosting, type Posting, type PostingStatus } from './posting.ts';
import { diffIndexOf, integrationIndexOf } from './tangle-did.ts';
import type { Tangle } from './tangle.ts';

const WAITING = 'The message is on the Tangle, and waits for a milestone to confirm it.';
const PROMOTED = 'The message was falling behind and has been promoted. It waits for a milestone.';
const REATTACHED = 'The message was left behind and has been reattached. It waits for a milestone.';

export function outcomeOf(
  tangle: Tangle,
  write: SignedWrite,
): Promise<WriteOutcome | Undecided | undefined> {
  const posting = parsePosting(write);
  return tangle.withReading(posting.did, async (reading) => {
    const { outcome, copies } = await lookUp(tangle, reading, posting);
    return outcome ?? (copies.length > 0 ? pending(WAITING) : undefined);
  });
}

export async function submit(
  tangle: Tangle,
  write: SignedWrite,
  attempt: Attempt = {},
): Promise<WriteOutcome | Undecided> {
  const posting = parsePosting(write);
  try {
    return await tangle.withWriting(posting.did, (reading) => advance(tangle, reading, posting));
  } catch (error) {
    return failIfFirstRefused(error, attempt);
  }
}

/** Looks before it posts, because the reply to an earlier post may have been lost. */
async function advance(
  tangle: Tangle,
  reading: Reading,
  posting: Posting,
): Promise<WriteOutcome | Undecided> {
  const { node } = reading;
  const { outcome, copies, builtUpon } = await lookUp(tangle, reading, posting);
  if (outcome) return outcome;

  const statuses = await inParallel(copies, async (id) => ({ id, ...(await node.statusOf(id)) }));
  const hopeful = statuses.filter(({ shouldReattach }) => builtUpon || !shouldReattach);
  const [first] = hopeful;
  if (!first) {
    const { form, base, did, data } = posting;
    await node.post(form === 'Diff' ? diffIndexOf(base) : integrationIndexOf(did), data);
    const after = await lookUp(tangle, reading, posting);
    return after.outcome ?? pending(copies.length > 0 ? REATTACHED : WAITING);
  }

  if (!hopeful.every((status) => status.shouldPromote || status.shouldReattach)) {
    return pending(WAITING);
  }
  try {
    await node.promote(first.id);
    return pending(PROMOTED);
  } catch (error) {
    // The message itself is out, and may be confirmed without help.
    if (hasCode(error, 'rejected')) return pending(`${WAITING} ${error.message}`);
    throw error;
  }
}

async function lookUp(tangle: Tangle, reading: Reading, posting: Posting): Promise<PostingStatus> {
  return findPostingStatus(reading, await tangle.chainOf(reading), posting);
}

function pending(note: string): Undecided {
  return { status: 'pending', note };
}
