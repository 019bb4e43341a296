import type { UiMethod } from './ui-requests.ts';

/** Sent by the worker to the wallet's open pages. */
export interface WalletChanged {
  event: 'changed';
  /** The vault's collections that were written, or `EVERYTHING`. */
  collections: string[];
}

/** A change that no collection holds, such as a lock. A query that reads it follows every change. */
export const EVERYTHING = '*';
/** Read by a query whose answer also changes unannounced, with the time or on a ledger. */
export const CLOCK = '(clock)';

const KEYS = ['root', 'other-phrases', 'keys', 'key-ids', 'foreign-keys', 'accounts'];
const IDENTITIES = [...KEYS, 'identities', 'drafts', 'chain-states', 'networks'];
const HOLDERS = [...IDENTITIES, 'site-dids'];
const CATALOGUE = ['catalogue', 'catalogue-pages', 'catalogue-filters'];
const CREDENTIALS = [...HOLDERS, ...CATALOGUE, 'credentials'];
const WRITES = ['outbox', 'accounts', 'networks'];

/**
 * What a page may ask with `useQuery`, and the collections that each answer is made from. Those
 * marked `once` are costly or must stay what the person is looking at: nothing asks them again
 * unbidden, and no two screens share an answer. Nothing that gives a secret belongs here.
 */
export const UI_QUERIES = {
  'wallet.status': [],
  'wallet.passkey': [],
  'wallet.health': [EVERYTHING],
  'diagnostics.read': [EVERYTHING, CLOCK],
  'backup.state': ['backup-state', CLOCK],
  'backup.hasSetAside': 'once',
  'settings.get': ['settings'],
  'settings.handlesLinks': [EVERYTHING],
  'networks.list': ['networks'],
  'networks.methods': ['networks'],
  'networks.ledgers': ['networks'],

  'identities.list': IDENTITIES,
  'identities.detail': [...IDENTITIES, 'outbox', CLOCK],
  'identities.consequences': [...CREDENTIALS, 'connections', 'issued', CLOCK],
  'identities.history': 'once',

  'writes.quote': 'once',
  'writes.status': ['outbox'],
  'writes.pending': [...WRITES, 'identities'],
  'accounts.list': ['accounts', 'networks'],
  'funds.overview': [...WRITES, 'sync', 'method-memory', CLOCK],
  'timestamps.list': ['timestamps'],
  'timestamps.count': ['timestamps'],
  'timestamps.detail': ['timestamps'],
  'timestamps.check': 'once',

  'credentials.list': [...CREDENTIALS, CLOCK],
  'credentials.detail': [...HOLDERS, 'credentials', CLOCK],
  'credentials.awaited': ['issuances'],
  'issuer.formats': 'once',
  'issuer.register': [...IDENTITIES, 'issued', CLOCK],
  'linkage.ofIssuer': 'once',
  'linkage.ofWebsite': 'once',
  'trust.anchors': ['trust-anchors'],

  'sites.list': ['connections'],
  'sites.blocked': ['blocked-sites'],
  'activity.search': ['activity'],
  'notices.list': ['notices'],

  'approvals.origin': 'once',
  'approvals.linkage': 'once',
  'approvals.isRepeating': 'once',
  'approvals.review': 'once',
} satisfies Partial<Record<UiMethod, string[] | 'once'>>;

export type QueryMethod = keyof typeof UI_QUERIES;

/** Written often, and shown by no query. */
const UNSHOWN = ['decisions', 'used-keys', 'past-writes', 'next-places', 'status-lists'];

const KNOWN = new Set([...Object.values(UI_QUERIES).flat(), ...UNSHOWN]);
KNOWN.delete(EVERYTHING);

/** A collection that this file does not know may be read by any query. */
export function isAffected(method: QueryMethod, changed: string[]): boolean {
  const reads: string[] | 'once' = UI_QUERIES[method];
  if (reads === 'once') return false;
  return reads.includes(EVERYTHING) || changed.some((it) => reads.includes(it) || !KNOWN.has(it));
}
