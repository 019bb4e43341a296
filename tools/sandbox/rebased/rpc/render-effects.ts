import { normalizeIotaAddress } from '@iota/iota-sdk/utils';
import { DELETED_DIGEST } from '../ledger/hashes.ts';
import {
  referenceTo,
  type Failure,
  type ObjectSummary,
  type TransactionRecord,
} from '../ledger/state.ts';
import { toWire, type Packages } from '../move/types.ts';

/** Aborts have two wordings in the wild. A client meets both here: one on executing, one later. */
export type Occasion = 'executed' | 'looked-up';

const ORDINAL_RULES = new Intl.PluralRules('en', { type: 'ordinal' });
const ORDINAL_SUFFIXES: Record<string, string> = { one: 'st', two: 'nd', few: 'rd' };

export function effectsToJson(
  record: TransactionRecord,
  packages: Packages,
  occasion: Occasion,
): object {
  const { failure, gasUsed, version } = record;
  const gasObject = record.mutated.find(({ objectId }) => objectId === record.gasObjectId);

  return {
    messageVersion: 'v1',
    status: failure
      ? { status: 'failure', error: describeFailure(failure, packages, occasion) }
      : { status: 'success' },
    executedEpoch: String(record.epoch),
    gasUsed: {
      ...gasUsed,
      computationCostBurned: gasUsed.computationCost,
      nonRefundableStorageFee: '0',
    },
    transactionDigest: record.digest,
    gasObject: gasObject && ownedReference(gasObject),
    ...withoutEmptyLists({
      modifiedAtVersions: [
        ...record.mutated.map((object) => modifiedAt(object, object.previousVersion)),
        ...record.deleted.map((object) => modifiedAt(object, object.version)),
      ],
      sharedObjects: record.sharedObjects,
      created: record.created.map(ownedReference),
      mutated: record.mutated.map(ownedReference),
      deleted: record.deleted.map(({ objectId }) => ({
        objectId,
        version,
        digest: DELETED_DIGEST,
      })),
    }),
  };
}

function ownedReference(object: ObjectSummary): object {
  return { owner: object.owner, reference: referenceTo(object) };
}

function modifiedAt({ objectId }: ObjectSummary, version: number): object {
  return { objectId, sequenceNumber: String(version) };
}

/** A node leaves these out, so a client must not expect `created: []`. */
function withoutEmptyLists(lists: Record<string, unknown[]>): object {
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}

function describeFailure(failure: Failure, packages: Packages, occasion: Occasion): string {
  const { status, abort, command } = failure;
  if (command === undefined) return status;
  if (!abort) return `${status} in command ${command}`;

  // No bytecode runs here, so function and instruction numbers are always zero.
  const [shortAddress = '', module = '', name = ''] = toWire(abort.location, packages).split('::');
  const address = normalizeIotaAddress(shortAddress);
  if (occasion === 'looked-up') {
    return (
      `Error in ${ordinal(command + 1)} command, from '${address}::${module}::${name}' ` +
      `(instruction 0), abort code: ${abort.code}`
    );
  }
  const moduleId = `ModuleId { address: ${address.slice(2)}, name: Identifier("${module}") }`;
  return (
    `MoveAbort(MoveLocation { module: ${moduleId}, function: 0, instruction: 0, ` +
    `function_name: Some("${name}") }, ${abort.code}) in command ${command}`
  );
}

function ordinal(position: number): string {
  return `${position}${ORDINAL_SUFFIXES[ORDINAL_RULES.select(position)] ?? 'th'}`;
}
