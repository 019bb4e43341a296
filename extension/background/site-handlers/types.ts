import type { Approvals } from '../../../src/approvals/approvals.ts';
import type { ApprovalHandler, Asked } from '../../../src/approvals/handler.ts';
import { TesseraError } from '../../../src/base/errors.ts';
import type { Connection } from '../../../src/wallet/sites/sites.ts';
import type { Wallet } from '../../../src/wallet/wallet.ts';
import type { Choice, Review } from '../../messages/approvals.ts';
import type {
  ApprovalMethod,
  SiteMethod,
  SiteParams,
  SiteResult,
} from '../../messages/site-requests.ts';

export type SiteApprovals = Approvals<ApprovalMethod, Review>;

export type SiteHandlers = {
  [Method in SiteMethod]: Method extends ApprovalMethod
    ? ApprovalHandler<Review, Choice, SiteParams<Method>, SiteResult<Method>>
    : (asked: Asked<SiteParams<Method>>) => Promise<SiteResult<Method>>;
};

/** The person may disconnect a site while its window is open. */
export async function requireConnection(wallet: Wallet, origin: string): Promise<Connection> {
  const connection = await wallet.sites.connectionOf(origin);
  if (!connection) throw new TesseraError('not-connected', 'Call connect() first.');
  return connection;
}
