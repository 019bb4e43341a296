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

export interface Asked<Params> {
  origin: string;
  params: Params;
  /** Set when the person began it in the wallet. The origin may then be empty. */
  fromPerson?: boolean;
}

/** A request that has a window. Its id stays the same across worker stops. */
export type Waiting<Params> = Asked<Params> & { id: string; prepared?: object };

/** The stages of a request that needs the person. Any of them may run again after a worker stop. */
export interface ApprovalHandler<Params = unknown, Result = unknown> {
  /** Refuses bad input before a window opens. It must reveal nothing about the wallet. */
  screen?(asked: Asked<Params>): Promise<unknown>;
  /** The answer, when an earlier consent already covers the request. */
  remembered?(asked: Asked<Params>): Promise<Result | undefined>;
  /** Runs once, and its result is kept: what is fetched twice might not be the same twice. */
  prepare?(asked: Waiting<Params>): Promise<object>;
  review(asked: Waiting<Params>): Promise<Review>;
  carryOut(asked: Waiting<Params>, choice: Choice): Promise<Result>;
  /** A result takes the place of the usual error. */
  onDecline?(asked: Waiting<Params>): Promise<Result | undefined>;
}

export type SiteHandlers = {
  [Method in SiteMethod]: Method extends ApprovalMethod
    ? ApprovalHandler<SiteParams<Method>, SiteResult<Method>>
    : (asked: Asked<SiteParams<Method>>) => Promise<SiteResult<Method>>;
};

/** Thrown from `carryOut` when the site must hear it, and the person has nothing left to decide. */
export class FinalError extends TesseraError {}

/** The person may disconnect a site while its window is open. */
export async function requireConnection(wallet: Wallet, origin: string): Promise<Connection> {
  const connection = await wallet.sites.connectionOf(origin);
  if (!connection) throw new TesseraError('not-connected', 'Call connect() first.');
  return connection;
}
