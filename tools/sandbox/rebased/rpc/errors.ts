import { Rejection } from '../execution/rejection.ts';

export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
const TRANSACTION_REFUSED = -32002;
export const BATCHES_NOT_SUPPORTED = -32005;

export class RpcError extends Error {
  readonly code: number;
  readonly data: string | undefined;

  constructor(code: number, message: string, data?: string) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

export class UnknownTransactionError extends RpcError {
  constructor(readonly digest: string) {
    super(
      INVALID_PARAMS,
      `Could not find the referenced transaction [TransactionDigest(${digest})].`,
    );
  }
}

export function toRpcError(error: unknown): RpcError {
  if (error instanceof RpcError) return error;
  if (error instanceof Rejection) return describeRejection(error);
  return new RpcError(INTERNAL_ERROR, `Internal error: ${String(error)}`);
}

export function invalidParams(message: string): never {
  throw new RpcError(INVALID_PARAMS, message);
}

export function describeRejection({ stage, message }: Rejection): RpcError {
  switch (stage) {
    case 'decoding':
      return new RpcError(INVALID_PARAMS, message);
    case 'signatures':
      return new RpcError(TRANSACTION_REFUSED, `Invalid user signature: ${message}`);
    case 'inputs':
      return new RpcError(
        TRANSACTION_REFUSED,
        'Transaction execution failed due to issues with transaction inputs, ' +
          `please review the errors and try again:\n- ${message}`,
      );
  }
}
