import type { Migration } from '../../vault/records.ts';
import { upgradeOutbox } from './upgrade-outbox.ts';

/**
 * Entry `n` turns the records of format version `n + 1` into those of `n + 2`. Add one for any
 * change to a stored shape that an old record does not already satisfy, and never edit one.
 */
export const MIGRATIONS: Migration[] = [upgradeOutbox];
