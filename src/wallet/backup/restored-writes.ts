import type { RecordSet } from '../../vault/record-set.ts';
import type { Records } from '../../vault/records.ts';
import { OUTBOX, PAST_WRITES } from '../outbox/records.ts';

/**
 * Rewrites a backup so that none of its writes is sent unless the person says so: they may have
 * stopped or repeated it since. Those that the wallet is done with are left out.
 */
export async function holdRestoredWrites(backup: RecordSet, wallet: Records): Promise<void> {
  for (const [id, entry] of backup.entries(OUTBOX)) {
    if (await wallet.get(PAST_WRITES, id)) backup.delete(OUTBOX, id);
    else if (!entry.outcome || entry.isReversible) {
      const hold = entry.hold ?? 'restored';
      backup.put(OUTBOX, id, { ...entry, hold, note: undefined, problem: undefined });
    }
  }
}
