import { bcs } from '@iota/iota-sdk/bcs';
import { transactionDigest } from '../ledger/hashes.ts';
import { Rejection, rejectInput } from './rejection.ts';

export type Input = typeof bcs.CallArg.$inferType;
export type Command = typeof bcs.Command.$inferType;
export type Argument = typeof bcs.Argument.$inferType;
export type MoveCall = typeof bcs.ProgrammableMoveCall.$inferType;
export type InputRef = typeof bcs.IotaObjectRef.$inferType;

export interface Transaction {
  bytes: Uint8Array;
  digest: string;
  sender: string;
  inputs: Input[];
  commands: Command[];
  gas: { payment: InputRef[]; owner: string; price: bigint; budget: bigint };
  /** The last epoch in which it may run. */
  expiration: number | undefined;
}

export function decodeTransaction(encoded: Uint8Array): Transaction {
  // A small Buffer is a view of a shared pool; the reader needs bytes of its own.
  const bytes = Uint8Array.from(encoded);
  const { kind, sender, gasData, expiration } = parseExactly(bytes);
  if (kind.$kind !== 'ProgrammableTransaction') {
    rejectInput('Feature is not supported: SenderSignedData must not contain system transaction');
  }
  return {
    bytes,
    digest: transactionDigest(bytes),
    sender,
    ...kind.ProgrammableTransaction,
    gas: { ...gasData, price: BigInt(gasData.price), budget: BigInt(gasData.budget) },
    expiration: expiration.Epoch,
  };
}

/** The SDK's reader forgives trailing bytes and padded lengths. Encoding again shows them up. */
function parseExactly(bytes: Uint8Array): typeof bcs.TransactionDataV1.$inferType {
  try {
    const data = bcs.TransactionData.parse(bytes);
    if (Buffer.compare(bcs.TransactionData.serialize(data).toBytes(), bytes) === 0) return data.V1;
  } catch {
    throw new Rejection('decoding', 'Deserialization error: unexpected end of input');
  }
  throw new Rejection('decoding', 'Deserialization error: remaining input');
}

export function argumentsOf(command: Command): Argument[] {
  switch (command.$kind) {
    case 'MoveCall':
      return command.MoveCall.arguments;
    case 'TransferObjects':
      return [...command.TransferObjects.objects, command.TransferObjects.address];
    case 'SplitCoins':
      return [command.SplitCoins.coin, ...command.SplitCoins.amounts];
    case 'MergeCoins':
      return [command.MergeCoins.destination, ...command.MergeCoins.sources];
    case 'MakeMoveVec':
      return command.MakeMoveVec.elements;
    case 'Upgrade':
      return [command.Upgrade.ticket];
    case 'Publish':
      return [];
  }
}
