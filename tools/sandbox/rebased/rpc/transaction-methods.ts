import * as v from 'valibot';
import { dryRun, submit } from '../execution/execute.ts';
import { Rejection } from '../execution/rejection.ts';
import { decodeTransaction } from '../execution/transaction.ts';
import { invalidParams } from './errors.ts';
import { method, type Methods } from './method.ts';
import { Base64Bytes, TransactionOptions } from './params.ts';
import { dryRunToJson, transactionToJson } from './render-transaction.ts';

export const TRANSACTION_METHODS: Methods = {
  iota_executeTransactionBlock: method(
    [Base64Bytes, v.array(v.string()), TransactionOptions],
    async ({ ledger }, [bytes, signatures, options]) => {
      const record = await submit(ledger, decodeTransaction(bytes), signatures);
      return transactionToJson(record, ledger.state.packages, options, 'executed');
    },
  ),

  iota_dryRunTransactionBlock: method([Base64Bytes], ({ ledger }, [bytes]) => {
    try {
      return dryRunToJson(dryRun(ledger, decodeTransaction(bytes)), ledger.state.packages);
    } catch (error) {
      // No validator is asked in a dry run, so the refusal has another code and preamble.
      if (error instanceof Rejection && error.stage === 'inputs') {
        invalidParams(`Error checking transaction input objects: ${error.message}`);
      }
      throw error;
    }
  }),
};
