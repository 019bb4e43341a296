import type { ObjectSummary, TransactionRecord } from '../ledger/state.ts';
import { decodeContents } from '../move/codec.ts';
import { fieldsToJson } from '../move/json.ts';
import { IOTA, toWire, type Packages } from '../move/types.ts';
import type { TransactionOptions } from './params.ts';
import { effectsToJson, type Occasion } from './render-effects.ts';
import { inputToJson, rawInput } from './render-input.ts';

export function transactionToJson(
  record: TransactionRecord,
  packages: Packages,
  options: TransactionOptions,
  occasion: Occasion,
): object {
  return {
    digest: record.digest,
    ...(options.showInput && {
      transaction: { data: inputToJson(record), txSignatures: record.signatures },
    }),
    ...(options.showRawInput && { rawTransaction: rawInput(record) }),
    ...(options.showEffects && { effects: effectsToJson(record, packages, occasion) }),
    ...(options.showEvents && { events: eventsToJson(record, packages) }),
    ...(options.showObjectChanges && { objectChanges: objectChanges(record, packages) }),
    ...(options.showBalanceChanges && { balanceChanges: balanceChanges(record) }),
    timestampMs: String(record.timestampMs),
    checkpoint: String(record.checkpoint),
  };
}

export function dryRunToJson(record: TransactionRecord, packages: Packages): object {
  return {
    input: inputToJson(record),
    effects: effectsToJson(record, packages, 'executed'),
    events: eventsToJson(record, packages),
    objectChanges: objectChanges(record, packages),
    balanceChanges: balanceChanges(record),
  };
}

export function eventsToJson(record: TransactionRecord, packages: Packages): object[] {
  return record.events.map((event, index) => ({
    id: { txDigest: record.digest, eventSeq: String(index) },
    packageId: event.packageId,
    transactionModule: event.transactionModule,
    sender: record.sender,
    type: toWire(event.type, packages),
    parsedJson: fieldsToJson(event.type, decodeContents(event), packages),
    bcsEncoding: 'base64',
    bcs: event.contents,
  }));
}

function objectChanges(record: TransactionRecord, packages: Packages): object[] {
  const change = (type: string, object: ObjectSummary): object => ({
    type,
    sender: record.sender,
    objectType: toWire(object.type, packages),
    objectId: object.objectId,
    version: String(record.version),
    ...(type !== 'deleted' && { owner: object.owner, digest: object.digest }),
  });
  return [
    ...record.mutated.map((object) => ({
      ...change('mutated', object),
      previousVersion: String(object.previousVersion),
    })),
    ...record.created.map((object) => change('created', object)),
    ...record.deleted.map((object) => change('deleted', object)),
  ];
}

function balanceChanges(record: TransactionRecord): object[] {
  return record.balanceChanges.map(({ address, amount }) => ({
    owner: { AddressOwner: address },
    coinType: IOTA,
    amount,
  }));
}
