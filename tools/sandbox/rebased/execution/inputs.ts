/** Checks a transaction's object references against the ledger. */
import { normalizeIotaAddress } from '@iota/iota-sdk/utils';
import { CLOCK_ID, type Ledger } from '../ledger/ledger.ts';
import { owningAddress, type StoredObject } from '../ledger/state.ts';
import { totalBalance } from '../move/codec.ts';
import { COIN } from '../move/types.ts';
import { rejectInput } from './rejection.ts';
import type { Input, InputRef, Transaction } from './transaction.ts';

const FRAMEWORK_PACKAGES = ['0x1', '0x2', '0x3', '0x107a'].map((id) => normalizeIotaAddress(id));

export interface ObjectInput {
  object: StoredObject;
  mutable: boolean;
}

export interface CheckedInputs {
  /** By input index; a string is a pure value in base64. */
  values: (ObjectInput | string)[];
  objects: ObjectInput[];
  /** The first coin pays; the others are merged into it. */
  gasCoins: [StoredObject, ...StoredObject[]];
  /** Read once, so that the Clock and the checkpoint agree. */
  timeMs: number;
}

/** `standInCoin` pays for a dry run that names no gas coins. */
export function checkInputs(
  ledger: Ledger,
  transaction: Transaction,
  standInCoin?: StoredObject,
): CheckedInputs {
  checkPackages(ledger, transaction);
  const timeMs = ledger.timeMs();
  const values = transaction.inputs.map((input) =>
    checkInput(ledger, input, transaction.sender, timeMs),
  );
  const objects = values.filter((value) => typeof value !== 'string');
  const gasCoins = checkGasCoins(ledger, transaction.gas, standInCoin);

  const inputIds = objects.map(({ object }) => object.objectId);
  if (new Set(inputIds).size < inputIds.length) {
    rejectInput("The transaction inputs contain duplicated ObjectRef's");
  }
  const used = new Set(inputIds);
  for (const { objectId } of gasCoins) {
    if (used.has(objectId)) {
      rejectInput(`Mutable object ${objectId} cannot appear more than one in one transaction`);
    }
    used.add(objectId);
  }
  return { values, objects, gasCoins, timeMs };
}

function checkPackages(ledger: Ledger, { commands }: Transaction): void {
  const known = [...FRAMEWORK_PACKAGES, ...ledger.state.packages];
  for (const { MoveCall: call } of commands) {
    if (call && !known.includes(call.package)) {
      rejectInput(`Dependent package not found on-chain: ${call.package}`);
    }
  }
}

function checkInput(
  ledger: Ledger,
  input: Input,
  sender: string,
  timeMs: number,
): ObjectInput | string {
  if (input.$kind === 'Pure') return input.Pure.bytes;
  if (input.Object.$kind === 'Receiving') {
    rejectInput('Feature is not supported: the sandbox does not receive objects');
  }
  if (input.Object.$kind === 'ImmOrOwnedObject') {
    return { object: checkOwned(ledger, input.Object.ImmOrOwnedObject, sender), mutable: true };
  }

  const { objectId, initialSharedVersion, mutable } = input.Object.SharedObject;
  const object = ledger.object(objectId, timeMs) ?? rejectMissing(objectId);
  if (!('Shared' in object.owner)) rejectInput('Object used as shared is not shared');
  if (objectId === CLOCK_ID && mutable) {
    rejectInput('Mutable parameter provided, immutable parameter expected');
  }
  if (String(object.owner.Shared.initial_shared_version) !== initialSharedVersion) {
    rejectInput('Wrong initial version given for shared object');
  }
  return { object, mutable };
}

function checkOwned(ledger: Ledger, reference: InputRef, signer: string): StoredObject {
  const { objectId, digest } = reference;
  const version = BigInt(reference.version);
  const object = ledger.object(objectId) ?? rejectMissing(objectId);

  if (version > object.version) rejectMissing(objectId, `Some(SequenceNumber(${version}))`);
  if (version < object.version) {
    rejectInput(
      `Object ID ${objectId} Version ${version} Digest ${digest} is not available for ` +
        `consumption, current version: ${object.version}`,
    );
  }
  if (digest !== object.digest) {
    rejectInput(`Invalid Object digest for object ${objectId}. Expected digest : ${object.digest}`);
  }
  if ('Shared' in object.owner) rejectInput('Object used as owned is not owned');
  if ('ObjectOwner' in object.owner) {
    rejectInput(
      `Object ${objectId} is owned by object ${object.owner.ObjectOwner}. ` +
        'Objects owned by other objects cannot be used as input arguments',
    );
  }
  if (owningAddress(object) !== signer) {
    rejectInput(
      `Transaction was not signed by the correct sender: Object ${objectId} is owned by account ` +
        `address ${object.owner.AddressOwner}, but given owner/signer address is ${signer}`,
    );
  }
  return object;
}

function checkGasCoins(
  ledger: Ledger,
  gas: Transaction['gas'],
  standInCoin?: StoredObject,
): CheckedInputs['gasCoins'] {
  const [first = standInCoin, ...others] = gas.payment.map((reference) => {
    const coin = checkOwned(ledger, reference, gas.owner);
    if (coin.type !== COIN) rejectInput(`Object ${coin.objectId} is not a gas object`);
    return coin;
  });
  if (!first) rejectInput('Transaction gas payment missing');

  const balance = totalBalance([first, ...others]);
  if (balance < gas.budget) {
    rejectInput(`Balance of gas object ${balance} is lower than the needed amount: ${gas.budget}`);
  }
  return [first, ...others];
}

function rejectMissing(objectId: string, version = 'None'): never {
  rejectInput(`Could not find the referenced object ${objectId} at version ${version}`);
}
