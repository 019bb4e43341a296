import {
  type ErrorCode,
  type Failure,
  fromFailure,
  hasCode,
  TesseraError,
} from '../../../base/errors.ts';
import { RpcError } from '../../json-rpc.ts';

/** The Identity package's abort codes, by module and in order from 0. */
const ABORTS: Record<string, string[] | undefined> = {
  identity: [
    'The ledger does not take the content as a DID document. Discard the changes and make them again.',
    "The creation time lies in the future. Check this computer's clock.",
    'The threshold must be at least 1. Raise it.',
    'An identity needs at least one controller. Add one.',
    'This identity is already on the newest contract. There is nothing to do.',
    'This identity cannot be removed while its DID is in use. Delete the DID first.',
    'This DID has been deleted for good. Create a new identity.',
  ],
  multicontroller: [
    'This account does not control the identity any more. Ask a controller to add it.',
    'This controller has already approved the proposal. Wait for the others.',
    'The proposal does not have enough approvals yet. Ask the other controllers to approve it.',
    'The threshold would be above the total weight of all controllers. Lower it.',
    'The proposal has expired. Remove it and propose the change again.',
    'This controller has not approved the proposal. There is no approval to take back.',
    'That proposal is no longer open. Refresh to see what became of it.',
    'A proposal with approvals cannot be removed. Wait until it expires.',
  ],
  controller: [
    'This controller may not delegate. Use one that may.',
    'The delegation does not allow this action. Ask the controller for a wider one.',
  ],
  config_proposal: [
    'The change names a controller that is no longer there. Refresh and make it again.',
    'The threshold must be from 1 to the total weight of the controllers. Change it.',
  ],
  migration: ['', 'This Stardust alias holds no DID, so there is nothing to migrate.'],
};

// Nodes have worded an abort in two ways.
const ABORT_WORDINGS = [
  /MoveAbort\(.*?name: Identifier\("(\w+)"\).*\}, (\d+)\)/s,
  /'0x[\da-f]+::(\w+)::\w+'.*abort code: (\d+)/is,
];

const TOO_LITTLE_GAS = 'The account has too little to pay for the write. Add funds and try again.';

const SPENT_INPUT =
  /available for consumption|could not find the referenced object|ObjectNotFound|ObjectDeleted|was deleted at/i;

export const USED_ELSEWHERE: Failure = {
  code: 'conflict',
  message: 'This account was used somewhere else at the same moment. Nothing changed: try again.',
};

export const OFFER_ENDED: Failure = {
  code: 'rejected',
  message: 'The gas station’s offer ended before the write got through. Try again.',
};

const CAUSES: [RegExp, ErrorCode, string][] = [
  [
    /InsufficientGas|insufficient gas/i,
    'rejected',
    'The write needed more gas than was estimated. Try again to get a new estimate.',
  ],
  [/InsufficientCoinBalance|insufficient coin balance/i, 'insufficient-funds', TOO_LITTLE_GAS],
  [/GasBalanceTooLow|lower than the needed amount/i, 'insufficient-funds', TOO_LITTLE_GAS],
  [
    /reserved for another transaction|equivocated|already locked/i,
    'conflict',
    'Another transaction has tied up a coin of this account. It is freed when the epoch ends, ' +
      'within a day. Try again then.',
  ],
  [SPENT_INPUT, USED_ELSEWHERE.code, USED_ELSEWHERE.message],
];

/** Puts the error of a transaction that ran and failed into words. */
export function explainFailure(error: string): TesseraError {
  const [, module = '', code] = ABORT_WORDINGS.map((it) => it.exec(error)).find(Boolean) ?? [];
  const sentence = Object.hasOwn(ABORTS, module) && ABORTS[module]?.[Number(code)];
  if (sentence) {
    const lostControl = module === 'multicontroller' && code === '0';
    return new TesseraError(lostControl ? 'not-controller' : 'rejected', sentence, {
      reason: `${module}::${String(code)}`,
    });
  }

  const [, errorCode, message] = CAUSES.find(([pattern]) => pattern.test(error)) ?? [];
  return new TesseraError(
    errorCode ?? 'rejected',
    message ?? `The ledger refused the write: ${error.slice(0, 300)}`,
  );
}

// "Transaction execution failed" and "invalid params": the same bytes will never be accepted.
const FINAL_CODES = [-32002, -32602];
/** An indexer has this one code for its own faults and for the refusals that it passes on. */
const INDEXER_ERROR = -32603;

const BAD_SIGNATURE = /invalid user signature/i;
/** How a full node introduces the validators' last word, whatever their reason is. */
const FINAL_PREAMBLES =
  /issues with transaction inputs|non.recoverable errors|non.retriable|checking transaction input objects/i;
/** These quote the validators too, and say that the transaction may yet run. */
const PASSING_TROUBLE = /transient error|timed out before|overloaded/i;
const RESERVATION_GONE = /reservation no longer exist/i;

/** The write will not be taken from now on. That does not say that it was not taken before. */
export interface Refusal {
  error: TesseraError;
  /** `used-up` is also what a write hears that has run already. A `signature` was never good. */
  cause: 'used-up' | 'signature' | 'other';
}

/** An error in a gas station's reply, which may quote a node. */
export class StationError extends TesseraError {
  constructor(readonly stationMessage: string) {
    super('unreachable', `The gas station reports: ${stationMessage.slice(0, 300)}`);
  }
}

/** Undefined when the trouble may pass, so that the same write is worth sending again. */
export function refusalIn(error: unknown): Refusal | undefined {
  if (error instanceof RpcError) {
    return isFinalRefusal(error) ? refusalWorded(error.nodeMessage) : undefined;
  }
  if (!(error instanceof StationError)) {
    return hasCode(error, 'rejected') ? { error, cause: 'other' } : undefined;
  }
  if (RESERVATION_GONE.test(error.stationMessage)) {
    return { error: fromFailure(OFFER_ENDED), cause: 'used-up' };
  }
  return soundsFinal(error.stationMessage) ? refusalWorded(error.stationMessage) : undefined;
}

export function isFinalRefusal({ rpcCode, nodeMessage }: RpcError): boolean {
  return rpcCode === INDEXER_ERROR ? soundsFinal(nodeMessage) : FINAL_CODES.includes(rpcCode);
}

function soundsFinal(message: string): boolean {
  const causes = CAUSES.map(([pattern]) => pattern);
  const wordings = [BAD_SIGNATURE, FINAL_PREAMBLES, ...ABORT_WORDINGS, ...causes];
  return !PASSING_TROUBLE.test(message) && wordings.some((pattern) => pattern.test(message));
}

function refusalWorded(message: string): Refusal {
  const error = explainFailure(message);
  if (BAD_SIGNATURE.test(message)) return { error, cause: 'signature' };
  return { error, cause: SPENT_INPUT.test(message) ? 'used-up' : 'other' };
}
