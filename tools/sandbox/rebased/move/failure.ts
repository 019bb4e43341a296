import { MAX_U64 } from '../ledger/protocol.ts';
import type { Failure } from '../ledger/state.ts';

/** Ends a transaction that was accepted: its gas is charged and its other changes are dropped. */
export class ExecutionFailure extends Error {
  readonly failure: Failure;

  constructor(status: string, abort?: Failure['abort']) {
    super(status);
    this.failure = { status, abort };
  }
}

/** `location` is `address::module::function`, the address as `types.ts` spells it. */
export function abort(location: string, code: number): never {
  throw new ExecutionFailure('MoveAbort', { location, code });
}

export function argumentFailure(position: number, kind: string): ExecutionFailure {
  return new ExecutionFailure(`CommandArgumentError { arg_idx: ${position}, kind: ${kind} }`);
}

/** What the VM reports for an overflow or an index out of range. */
export function runtimeFailure(): ExecutionFailure {
  return new ExecutionFailure('MovePrimitiveRuntimeError(MoveLocationOpt(None))');
}

export function checkedU64(value: bigint): bigint {
  if (value < 0n || value > MAX_U64) throw runtimeFailure();
  return value;
}
