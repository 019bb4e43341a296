import type { Records } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { IDENTITIES } from '../identities/records.ts';
import { type OutboxEntry, statusOf, summaryOf, type WriteStatus } from '../outbox/records.ts';
import type { NamedWrite } from '../outbox/summary.ts';
import { nameOfWrite } from '../outbox/words.ts';

/** A write that the ledger has not decided, with what the person can do about it. */
export interface UndecidedWrite extends WriteStatus {
  description: string;
  networkId: string;
  identityId?: string;
  canSendAgain: boolean;
  canSpeedUp: boolean;
  canCancel: boolean;
}

export async function undecidedView(context: Context, entry: OutboxEntry): Promise<UndecidedWrite> {
  const { methodId: networkId, identityId, hold, awaitsFinality } = entry;
  const ledger = await context.networks.findLedger(networkId);
  const canReplace = ledger?.replace !== undefined && !awaitsFinality;
  return {
    ...statusOf(entry),
    description: await describeWrite(context.vault, entry),
    networkId,
    identityId,
    canSendAgain:
      (hold === 'stopped' || hold === 'restored') && !awaitsFinality && !entry.changesControl,
    canSpeedUp: canReplace && !hold,
    canCancel: canReplace && !isCancellation(entry),
  };
}

export function isCancellation(entry: OutboxEntry): boolean {
  return summaryOf(entry).kind === 'replace';
}

export async function namedWrite(records: Records, entry: OutboxEntry): Promise<NamedWrite> {
  const { identityId } = entry;
  const found = identityId === undefined ? undefined : await records.get(IDENTITIES, identityId);
  const identity = found && { name: found.name, isPublished: found.did !== undefined };
  return { summary: summaryOf(entry), identity };
}

export async function describeWrite(records: Records, entry: OutboxEntry): Promise<string> {
  return nameOfWrite(await namedWrite(records, entry));
}
