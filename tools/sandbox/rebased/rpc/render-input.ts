/** A transaction as it was sent. */
import { bcs } from '@iota/iota-sdk/bcs';
import {
  argumentsOf,
  decodeTransaction,
  type Argument,
  type Command,
  type Input,
} from '../execution/transaction.ts';
import type { TransactionRecord } from '../ledger/state.ts';

export function inputToJson(record: TransactionRecord): object {
  const { sender, inputs, commands, gas } = decodeTransaction(Buffer.from(record.bytes, 'base64'));
  return {
    messageVersion: 'v1',
    transaction: {
      kind: 'ProgrammableTransaction',
      inputs: inputs.map(callArgumentToJson),
      transactions: commands.map(commandToJson),
    },
    sender,
    gasData: {
      payment: gas.payment.map((coin) => ({ ...coin, version: Number(coin.version) })),
      owner: gas.owner,
      price: String(gas.price),
      budget: String(gas.budget),
    },
  };
}

/** Base64 of `SenderSignedData`: the bytes together with their intent and signatures. */
export function rawInput(record: TransactionRecord): string {
  const intent = { scope: { TransactionData: true }, version: { V0: true }, appId: { Iota: true } };
  const value = bcs.TransactionData.fromBase64(record.bytes);
  return bcs.SenderSignedData.serialize([
    { intentMessage: { intent, value }, txSignatures: record.signatures },
  ]).toBase64();
}

function callArgumentToJson(input: Input): object {
  if (input.$kind === 'Pure') {
    // The form that a node falls back on when it cannot tell the value's type.
    return { type: 'pure', valueType: null, value: [...Buffer.from(input.Pure.bytes, 'base64')] };
  }
  const { SharedObject: shared, ImmOrOwnedObject: owned } = input.Object;
  return shared
    ? { type: 'object', objectType: 'sharedObject', ...shared }
    : { type: 'object', objectType: 'immOrOwnedObject', ...owned };
}

function commandToJson(command: Command): object {
  const all = argumentsOf(command).map(argumentToJson);
  switch (command.$kind) {
    case 'MoveCall': {
      const { typeArguments, arguments: _arguments, ...target } = command.MoveCall;
      return {
        MoveCall: {
          ...target,
          ...(typeArguments.length > 0 && { type_arguments: typeArguments }),
          ...(all.length > 0 && { arguments: all }),
        },
      };
    }
    case 'TransferObjects':
      return { TransferObjects: [all.slice(0, -1), all.at(-1)] };
    default:
      return { [command.$kind]: [all[0], all.slice(1)] };
  }
}

function argumentToJson({ $kind, ...variant }: Argument): unknown {
  return $kind === 'GasCoin' ? $kind : variant;
}
