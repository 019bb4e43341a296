import { TesseraError } from '../base/errors.ts';

export interface Asked<Params> {
  origin: string;
  params: Params;
  /** Set when the person began the request in the wallet. The origin may then be empty. */
  fromPerson?: boolean;
}

/** A request that has a window. Its id stays the same across worker stops. */
export type Waiting<Params> = Asked<Params> & { id: string; prepared?: object };

/** The stages of a request that needs the person. Any of them may run again after a worker stop. */
export interface ApprovalHandler<Review, Choice = object, Params = unknown, Result = unknown> {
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

/** What a window shows in place of a handler's review. */
export type NothingToDecide =
  /** The request cannot be granted, and the person can only close the window. */
  | { kind: 'refused'; reason: string }
  /** Unlocking was all that the request needed. */
  | { kind: 'done' };

/** Thrown from `carryOut` when the site must hear it, and the person has nothing left to decide. */
export class FinalError extends TesseraError {}
