/** What the routes that only read answer with. */
import { HttpError } from '../http.ts';
import { type Context, NETWORK_NAME } from './context.ts';
import { MAX_INDEX_BYTES } from './message.ts';
import type { Stored } from './tangle.ts';

/** Above zero, so that every message needs work, and low, so that a client mines it in no time. */
const MIN_POW_SCORE = 1;

export function info({ tangle, settings }: Context): object {
  const { index, seconds } = tangle.latestMilestone;
  return {
    name: 'Tessera sandbox',
    version: '1.0.0',
    isHealthy: true,
    networkId: NETWORK_NAME,
    bech32HRP: 'atoi',
    minPoWScore: MIN_POW_SCORE,
    messagesPerSecond: 0,
    referencedMessagesPerSecond: 0,
    referencedRate: 0,
    latestMilestoneTimestamp: seconds,
    latestMilestoneIndex: index,
    confirmedMilestoneIndex: index,
    pruningIndex: 0,
    features: settings.remotePow ? ['PoW'] : [],
  };
}

export function listIndex({ tangle, settings: { maxResults } }: Context, hex: string): object {
  if (hex === '') throw new HttpError(400, 'query parameter index empty');
  if (!/^([\da-f]{2})+$/.test(hex)) throw new HttpError(400, 'query parameter index invalid hex');
  if (hex.length > 2 * MAX_INDEX_BYTES) {
    throw new HttpError(400, `query parameter index too long, max. ${MAX_INDEX_BYTES} bytes`);
  }
  const messageIds = tangle.idsAt(hex).slice(0, maxResults);
  return { index: hex, maxResults, count: messageIds.length, messageIds };
}

export function findMessage({ tangle }: Context, id: string): Stored {
  if (!/^[\da-f]{64}$/.test(id)) throw new HttpError(400, `invalid message ID: ${id}`);
  const stored = tangle.get(id);
  if (!stored) throw new HttpError(404, `message not found: ${id}`);
  return stored;
}

export function metadata(context: Context, id: string): object {
  const { message, milestoneIndex, advice } = findMessage(context, id);
  const isSolid = context.tangle.isSolid(id);
  const basics = { messageId: id, parentMessageIds: message.parentMessageIds, isSolid };

  if (milestoneIndex !== undefined) {
    return {
      ...basics,
      referencedByMilestoneIndex: milestoneIndex,
      ledgerInclusionState: 'noTransaction',
    };
  }
  if (!isSolid) return basics;
  return {
    ...basics,
    shouldPromote: advice === 'shouldPromote',
    shouldReattach: advice === 'shouldReattach',
  };
}
