/** Checks that need nothing but the transaction and the epoch. */
import * as protocol from '../ledger/protocol.ts';
import { rejectInput } from './rejection.ts';
import { argumentsOf, type Command, type Transaction } from './transaction.ts';

export function checkValidity(transaction: Transaction, epoch: number): void {
  const { bytes, inputs, commands, gas, expiration } = transaction;
  if (expiration !== undefined && expiration < epoch) rejectInput('Transaction Expired');
  if (bytes.length > protocol.MAX_TRANSACTION_BYTES) {
    rejectInput(
      'Size limit exceeded: serialized transaction size exceeded maximum of ' +
        `${protocol.MAX_TRANSACTION_BYTES} is ${bytes.length}`,
    );
  }

  requireBelow(gas.payment.length, protocol.MAX_GAS_COINS, 'number of gas payment objects');
  requireBelow(commands.length, protocol.MAX_COMMANDS, 'commands in a programmable transaction');
  for (const { Pure: pure } of inputs) {
    const size = Buffer.byteLength(pure?.bytes ?? '', 'base64');
    requireBelow(size, protocol.MAX_PURE_ARGUMENT_BYTES, 'pure argument size');
  }
  commands.forEach(checkCommand);
  checkGasTerms(gas);
}

/** A node compares with `<`, so each limit is itself already too much. */
function requireBelow(actual: number, limit: number, what: string): void {
  if (actual >= limit) rejectInput(`Size limit exceeded: maximum ${what} is ${limit}`);
}

function checkCommand(command: Command): void {
  if (['Publish', 'Upgrade', 'MakeMoveVec'].includes(command.$kind)) {
    rejectInput(`Feature is not supported: the sandbox does not run ${command.$kind}`);
  }
  const count = argumentsOf(command).length;
  requireBelow(count, protocol.MAX_ARGUMENTS, 'arguments in a programmable transaction command');

  // The coin and transfer commands each take one argument and a list.
  if (command.$kind !== 'MoveCall' && count < 2) {
    rejectInput(
      'TransferObjects, MergeCoin, and Publish cannot have empty arguments. ' +
        'If MakeMoveVec has empty arguments, it must have a type specified',
    );
  }
}

function checkGasTerms({ price, budget }: Transaction['gas']): void {
  const { REFERENCE_GAS_PRICE, MAX_GAS_PRICE, MAX_GAS_BUDGET, COMPUTATION_UNITS } = protocol;
  const minimumBudget = COMPUTATION_UNITS * price;

  if (price < REFERENCE_GAS_PRICE) {
    rejectInput(`Gas price ${price} under reference gas price (RGP) ${REFERENCE_GAS_PRICE}`);
  }
  if (price > MAX_GAS_PRICE) rejectInput(`Gas price cannot exceed ${MAX_GAS_PRICE} nanos`);
  if (budget > MAX_GAS_BUDGET) {
    rejectInput(`Gas budget: ${budget} is higher than max: ${MAX_GAS_BUDGET}`);
  }
  if (budget < minimumBudget) {
    rejectInput(`Gas budget: ${budget} is lower than min: ${minimumBudget}`);
  }
}
