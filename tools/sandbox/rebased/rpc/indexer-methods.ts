/** The full node's methods as an indexer serves them: from its tables, and in its own words. */
import type { Indexer } from '../indexer.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { CHECKPOINT_METHODS } from './chain-methods.ts';
import { COIN_METHODS } from './coin-methods.ts';
import { INTERNAL_ERROR, RpcError, toRpcError, UnknownTransactionError } from './errors.ts';
import { HISTORY_METHODS } from './history-methods.ts';
import type { Method, Methods } from './method.ts';
import { OBJECT_METHODS } from './object-methods.ts';

const BY_DIGEST = ['iota_getTransactionBlock', 'iota_isTransactionIndexedOnNode'];
const EXECUTE = 'iota_executeTransactionBlock';

export function asIndexer(indexer: Indexer, methods: Methods): Methods {
  return Object.fromEntries(
    Object.entries(methods).map(([name, method]) => [name, served(indexer, name, method)]),
  );
}

function served(indexer: Indexer, name: string, method: Method): Method {
  return async (context, params) => {
    try {
      const ledger = tableFor(indexer, name, params) ?? context.ledger;
      const result = await method({ ...context, ledger }, params);
      if (name === EXECUTE) indexer.noteExecuted((result as { digest: string }).digest);
      return result;
    } catch (error) {
      throw reworded(indexer, name, toRpcError(error));
    }
  };
}

/** Undefined for what an indexer passes on to a full node, such as a dry run. */
function tableFor(indexer: Indexer, name: string, [first]: unknown[]): Ledger | undefined {
  if (name in OBJECT_METHODS || name in COIN_METHODS) return indexer.table('objects');
  if (BY_DIGEST.includes(name)) return indexer.tableWithTransaction(String(first));
  if (name in HISTORY_METHODS) return indexer.table('transactions');
  return name in CHECKPOINT_METHODS ? indexer.checkpoints() : undefined;
}

function reworded(indexer: Indexer, name: string, error: RpcError): RpcError {
  // Parameters of the wrong shape are refused before the indexer's own code runs.
  if (error.data !== undefined) return error;

  if (error instanceof UnknownTransactionError) {
    const pruned = BY_DIGEST.includes(name) ? undefined : indexer.prunedCursorMessage(error.digest);
    const unknown = `Invalid argument with error: \`Transaction ${error.digest} not found\``;
    return new RpcError(INTERNAL_ERROR, pruned ?? unknown);
  }
  const message = name === EXECUTE ? `Indexer generic error: \`${error.message}\`` : error.message;
  return new RpcError(INTERNAL_ERROR, message);
}
