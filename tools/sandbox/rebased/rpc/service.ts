/** The JSON-RPC envelope. */
import * as v from 'valibot';
import { type Action, logRequest, type Reply, type Service } from '../../services.ts';
import type { Indexer } from '../indexer.ts';
import { CHAIN_METHODS, CHECKPOINT_METHODS } from './chain-methods.ts';
import { COIN_METHODS } from './coin-methods.ts';
import * as errors from './errors.ts';
import { HISTORY_METHODS } from './history-methods.ts';
import { asIndexer } from './indexer-methods.ts';
import type { Context, Method, Methods } from './method.ts';
import { OBJECT_METHODS } from './object-methods.ts';
import { PACKAGE_METHODS } from './package-methods.ts';
import { TRANSACTION_METHODS } from './transaction-methods.ts';

const METHODS: Methods = {
  ...CHAIN_METHODS,
  ...CHECKPOINT_METHODS,
  ...COIN_METHODS,
  ...HISTORY_METHODS,
  ...OBJECT_METHODS,
  ...PACKAGE_METHODS,
  ...TRANSACTION_METHODS,
};

const Envelope = v.object({
  jsonrpc: v.literal('2.0'),
  id: v.nullable(v.union([v.string(), v.number()])),
  method: v.string(),
  params: v.nullish(v.array(v.unknown()), []),
});

export interface RpcCall {
  method: string;
  params: unknown[];
}

export function createRpcService(context: Context, log: RpcCall[], indexer?: Indexer): Service {
  const methods = new Map(Object.entries(indexer ? asIndexer(indexer, METHODS) : METHODS));
  return ({ route, body }): Action | undefined => {
    if (route !== 'POST /') return undefined;

    const envelope = v.safeParse(Envelope, body);
    if (!envelope.success) return { name: '', run: () => errorReply(null, envelopeError(body)) };

    const { id, method, params } = envelope.output;
    logRequest(log, { method, params });
    return { name: method, run: () => answer(context, id, methods.get(method), params) };
  };
}

async function answer(
  context: Context,
  id: unknown,
  method: Method | undefined,
  params: unknown[],
): Promise<Reply> {
  try {
    if (!method) throw new errors.RpcError(errors.METHOD_NOT_FOUND, 'Method not found');
    return {
      status: 200,
      body: { jsonrpc: '2.0', id, result: await method(context, params) },
    };
  } catch (error) {
    return errorReply(id, errors.toRpcError(error));
  }
}

function errorReply(id: unknown, { code, message, data }: errors.RpcError): Reply {
  return { status: 200, body: { jsonrpc: '2.0', id, error: { code, message, data } } };
}

function envelopeError(body: unknown): errors.RpcError {
  if (body === undefined) return new errors.RpcError(errors.PARSE_ERROR, 'Parse error');
  if (Array.isArray(body)) {
    const message = 'Batched requests are not supported by this server';
    return new errors.RpcError(errors.BATCHES_NOT_SUPPORTED, message);
  }
  return new errors.RpcError(errors.INVALID_REQUEST, 'Invalid request');
}
