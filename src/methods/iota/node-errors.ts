import * as v from 'valibot';
import { hasCode, TesseraError, toFailure } from '../../base/errors.ts';
import type { HttpReply } from '../../base/http.ts';
import { jsonFromBytes } from '../../crypto/encoding.ts';
import type { Did } from '../../did/did.ts';
import type { Attempt, Failed } from '../../did/ledger.ts';

const errorSchema = v.object({ error: v.object({ message: v.string() }) });

const MAX_REASON_LENGTH = 200;

export const NO_PROOF_OF_WORK =
  'will not do the proof of work, and Tessera does none itself. ' +
  'Use a node that has proof of work switched on';

export function lacksProofOfWork(minimumScore: number, features: string[]): boolean {
  return minimumScore > 0 && !features.some((feature) => /^pow$/i.test(feature));
}

/** A REST node's own words for a refusal. A proxy in front of it gives only a status. */
export function errorMessageIn({ status, body }: HttpReply): string {
  try {
    const { error } = v.parse(errorSchema, jsonFromBytes(body, 'rejected', 'The reply'));
    return error.message.slice(0, MAX_REASON_LENGTH);
  } catch {
    return `HTTP ${status}`;
  }
}

/** A refusal is of this one copy. An earlier one, whose reply was lost, may still take effect. */
export function failIfFirstRefused(error: unknown, { isRepeat }: Attempt): Failed {
  if (!hasCode(error, 'rejected')) throw error;
  if (isRepeat)
    throw new TesseraError('unreachable', error.message, { ...error.details, cause: error });
  return { status: 'failed', failure: toFailure(error) };
}

export function noSuchVersion(did: Did, pruned: boolean): TesseraError {
  return pruned
    ? new TesseraError('unreachable', 'The node no longer keeps versions that old.', { did })
    : new TesseraError('not-found', 'This DID has no such version.', { did });
}
