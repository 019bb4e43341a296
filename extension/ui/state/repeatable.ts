import type { UiMethod } from '../../messages/ui-requests.ts';

/**
 * What `call` may send again without asking, when it cannot know whether the first arrived.
 * Whatever a page asks with `useQuery` is repeated without being listed. Nothing with a password
 * belongs here, since an attempt that is cut short counts as a wrong guess.
 */
export const REPEATABLE: ReadonlySet<UiMethod> = new Set<UiMethod>([
  // Reads.
  'accounts.list',
  'credentials.export',
  'credentials.itemsIn',
  'credentials.verify',
  'diagnostics.checkNodes',
  'identities.lookUp',
  'linkage.configuration',
  'timestamps.check',
  'wallet.checkPhrase',
  'wallet.newPhrase',
  'wallet.passkey',
  // Reads from a ledger or an issuer, which store what they learn.
  'credentials.recheck',
  'credentials.recheckStale',
  'identities.refresh',
  'recovery.step',
  // The second does nothing, and to miss the first would leave a door open.
  'approvals.decline',
  'wallet.lock',
]);
