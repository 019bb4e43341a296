/** Runs the commands of a programmable transaction. */
import { MOVE_FUNCTIONS } from '../contracts/index.ts';
import { parseParameter, type Parameter } from '../contracts/move-function.ts';
import { exists, isObject, isTransferable } from '../move/abilities.ts';
import { argumentFailure, ExecutionFailure } from '../move/failure.ts';
import { COIN, fromWire, instantiate } from '../move/types.ts';
import type { Coin, ObjectValue } from '../move/values.ts';
import type { CheckedInputs } from './inputs.ts';
import { Registers, type Typed } from './registers.ts';
import type { Session } from './session.ts';
import type { Argument, Command, MoveCall } from './transaction.ts';

const MUTABLE_COIN: Parameter = { passing: 'mutable', type: COIN };
const byValue = (type: string): Parameter => ({ passing: 'value', type });

export function runCommands(session: Session, inputs: CheckedInputs, commands: Command[]): void {
  const registers = new Registers(session, inputs);
  for (const [index, command] of commands.entries()) {
    try {
      registers.finishCommand(runCommand(session, registers, command));
    } catch (error) {
      if (error instanceof ExecutionFailure) error.failure.command = index;
      throw error;
    }
  }
  registers.requireResourcesUsed();
}

function runCommand(session: Session, registers: Registers, command: Command): Typed[] {
  switch (command.$kind) {
    case 'MoveCall':
      return moveCall(session, registers, command.MoveCall);
    case 'SplitCoins':
      return splitCoins(session, registers, command.SplitCoins);
    case 'MergeCoins':
      return mergeCoins(session, registers, command.MergeCoins);
    case 'TransferObjects':
      return transferObjects(session, registers, command.TransferObjects);
    default:
      throw new ExecutionFailure('FeatureNotYetSupported');
  }
}

function moveCall(session: Session, registers: Registers, call: MoveCall): Typed[] {
  const { packages } = session.stamp;
  const name = `${fromWire(`${call.package}::`, packages)}${call.module}::${call.function}`;
  const target = MOVE_FUNCTIONS.get(name);
  if (!target) throw new ExecutionFailure('FunctionNotFound');
  const { typeParameters = 0, parameters, returns = [] } = target;

  const typeArguments = call.typeArguments.map((type) => fromWire(type, packages));
  const unknown = typeArguments.findIndex((type) => !exists(type));
  if (unknown >= 0) {
    throw new ExecutionFailure(
      `TypeArgumentError { argument_idx: ${unknown}, kind: TypeNotFound }`,
    );
  }
  if (typeArguments.length !== typeParameters) throw new ExecutionFailure('TypeArityMismatch');
  if (call.arguments.length !== parameters.length) throw new ExecutionFailure('ArityMismatch');

  const values = call.arguments.map((argument, position) => {
    const parameter = instantiate(parameters[position] ?? '', typeArguments);
    return registers.read(argument, position, parseParameter(parameter));
  });
  session.call = { packageId: call.package, module: call.module, typeArguments };
  const returned = target.run(session, ...(values as never[]));

  return returns.map((type, index) => ({
    type: instantiate(type, typeArguments),
    value: returns.length === 1 ? returned : (returned as unknown[])[index],
  }));
}

function splitCoins(
  session: Session,
  registers: Registers,
  { coin, amounts }: { coin: Argument; amounts: Argument[] },
): Typed[] {
  const source = registers.read(coin, 0, MUTABLE_COIN) as Coin;
  return amounts.map((amount, index) => {
    const balance = registers.read(amount, index + 1, byValue('u64')) as bigint;
    if (balance > source.balance) throw new ExecutionFailure('InsufficientCoinBalance');
    source.balance -= balance;
    return { type: COIN, value: { id: session.newId(), balance } };
  });
}

function mergeCoins(
  session: Session,
  registers: Registers,
  { destination, sources }: { destination: Argument; sources: Argument[] },
): Typed[] {
  const target = registers.read(destination, 0, MUTABLE_COIN) as Coin;
  for (const [index, source] of sources.entries()) {
    const coin = registers.read(source, index + 1, byValue(COIN)) as Coin;
    target.balance += coin.balance;
    session.delete(coin.id);
  }
  return [];
}

function transferObjects(
  session: Session,
  registers: Registers,
  { objects, address }: { objects: Argument[]; address: Argument },
): Typed[] {
  const recipient = registers.read(address, objects.length, byValue('address')) as string;
  for (const [position, argument] of objects.entries()) {
    const { type, value } = registers.take(argument, position);
    if (!isObject(type)) throw argumentFailure(position, 'TypeMismatch');
    if (!isTransferable(type)) throw new ExecutionFailure('InvalidTransferObject');
    session.put(type, value as ObjectValue, { AddressOwner: recipient });
  }
  return [];
}
