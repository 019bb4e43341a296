import { COMPUTATION_UNITS } from '../ledger/protocol.ts';
import type { StoredObject, TransactionRecord } from '../ledger/state.ts';
import { ExecutionFailure } from '../move/failure.ts';
import type { Session } from './session.ts';
import type { Transaction } from './transaction.ts';

type Terms = Transaction['gas'];
type GasUsed = TransactionRecord['gasUsed'];

/** Runs `work` and takes what it cost from the gas coin. */
export function meter(session: Session, terms: Terms, work: () => void): GasUsed {
  // The whole budget is held back meanwhile, so that commands cannot spend it.
  session.gasCoin.balance -= terms.budget;
  work();
  session.gasCoin.balance += terms.budget;

  const gasUsed = measure(session, terms);
  if (netCost(gasUsed) > terms.budget) throw new ExecutionFailure('InsufficientGas');
  session.gasCoin.balance -= netCost(gasUsed);
  return gasUsed;
}

/** A failed transaction still merges its gas coins, rewrites its inputs and pays for both. */
export function chargeForFailure(untouched: Session, terms: Terms): GasUsed {
  const gasUsed = measure(untouched, terms);
  untouched.gasCoin.balance -= netCost(gasUsed);
  return gasUsed;
}

function measure(session: Session, { price }: Terms): GasUsed {
  const { written, replaced } = session.changes();
  return {
    computationCost: String(COMPUTATION_UNITS * price),
    storageCost: String(totalDeposit(written)),
    storageRebate: String(totalDeposit(replaced)),
  };
}

function netCost({ computationCost, storageCost, storageRebate }: GasUsed): bigint {
  return BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate);
}

function totalDeposit(objects: StoredObject[]): bigint {
  return objects.reduce((total, object) => total + BigInt(object.storageRebate), 0n);
}
