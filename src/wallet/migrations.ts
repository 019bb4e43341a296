import type { Migration } from '../vault/records.ts';

/**
 * Entry `n` turns the records of format version `n + 1` into those of `n + 2`. Add one for any
 * change to a stored shape that an old record does not already satisfy, and never edit one.
 */
export const MIGRATIONS: Migration[] = [];

/** What also goes into the second store: the keys, and the little that says what they are for. */
export const VITAL_COLLECTIONS = [
  'root',
  'other-phrases',
  'keys',
  'key-ids',
  'accounts',
  'identities',
  'drafts',
  'networks',
];
