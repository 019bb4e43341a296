import * as v from 'valibot';
import { MINUTE } from '../../base/time.ts';
import { collection, type Records } from '../../vault/records.ts';

export const settingsSchema = v.object({
  autoLockMinutes: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(24 * 60)),
  /** On the Tangle: integration messages only, and never diffs. */
  wholeDocuments: v.boolean(),
});

export type Settings = v.InferOutput<typeof settingsSchema> & { allowedHosts: string[] };

const DEFAULTS: Settings = { autoLockMinutes: 15, wholeDocuments: false, allowedHosts: [] };

/** Only what the person changed, so that a new setting needs no migration. */
export const SETTINGS = collection<Partial<Settings>>('settings');

export async function readSettings(records: Records): Promise<Settings> {
  return { ...DEFAULTS, ...(await records.get(SETTINGS, '')) };
}

export async function idleLimitIn(records: Records): Promise<number> {
  return (await readSettings(records)).autoLockMinutes * MINUTE;
}

export function changeSettings(records: Records, changes: Partial<Settings>): Promise<void> {
  return records.transact(async (tx) => {
    tx.put(SETTINGS, '', { ...(await tx.get(SETTINGS, '')), ...changes });
  });
}
