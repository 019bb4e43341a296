import { KEY_IDS, KEYS, OTHER_PHRASES, ROOT } from '../../keys/vault-storage.ts';
import { ACCOUNTS } from '../core/accounts.ts';
import { DRAFTS, IDENTITIES } from '../identities/records.ts';
import { NETWORKS } from '../core/networks.ts';

/** What also goes into the second store: the keys, and the little that says what they are for. */
export const VITAL_COLLECTIONS = [
  ROOT,
  OTHER_PHRASES,
  KEYS,
  KEY_IDS,
  ACCOUNTS,
  IDENTITIES,
  DRAFTS,
  NETWORKS,
].map(({ name }) => name);
