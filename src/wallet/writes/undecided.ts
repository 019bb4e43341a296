import type { Context } from '../core/context.ts';
import { describeWrite } from './describe.ts';
import { type OutboxEntry, statusOf, type WriteStatus } from '../outbox/records.ts';

/** A write that the ledger has not decided, with what the person can do about it. */
export interface UndecidedWrite extends WriteStatus {
  description: string;
  methodId: string;
  identityId?: string;
  canSendAgain: boolean;
  canSpeedUp: boolean;
  canCancel: boolean;
}

export async function undecidedView(context: Context, entry: OutboxEntry): Promise<UndecidedWrite> {
  const { methodId, identityId, hold, awaitsFinality, isCancellation } = entry;
  const ledger = (await context.networks.find(methodId))?.ledger;
  const canReplace = ledger?.replace !== undefined && !awaitsFinality;
  return {
    ...statusOf(entry),
    description: await describeWrite(context.vault, entry),
    methodId,
    identityId,
    canSendAgain:
      (hold === 'stopped' || hold === 'restored') && !awaitsFinality && !entry.changesControl,
    canSpeedUp: canReplace && !hold,
    canCancel: canReplace && !isCancellation,
  };
}
