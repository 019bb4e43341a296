import { sameJson } from '../../../base/json.ts';
import type { SignedWrite } from '../../../did/ledger.ts';
import type { Chain } from './chain.ts';
import { fieldsOf, identityFields, timeOnClock } from './move-objects.ts';
import { CLOCK_ID } from './node-client.ts';
import type { LedgerObject, ObjectRef } from './replies.ts';
import {
  inputsOf,
  newObjectIds,
  type Payload,
  type TransactionInputs,
} from './signed-transaction.ts';

// For a write whose transaction the node does not know. Loaded then, because it needs the SDK.

/** An Identity with one controller draws five ids, and no other write of ours needs more. */
const NEW_IDS = 5;
/** Leaves room for the other ids in one request. One coin would do: all are spent together. */
const GAS_COINS_WATCHED = 40;

export type Traces =
  /** `identity` is absent for a payment. */
  | { verdict: 'succeeded'; identity?: { objectId: string; version?: string } }
  /** It ran, and the node does not say whether it succeeded. */
  | { verdict: 'ran' }
  /** Another transaction has used one of its inputs, so it never ran and never can. */
  | { verdict: 'displaced' }
  /** It had not taken effect by `asOf`, in the ledger's time. */
  | { verdict: 'not-yet'; asOf: number }
  /** Its inputs are spent, and the node does not say by whom. */
  | { verdict: 'unclear' };

/** What the objects that a write uses or makes show of its fate. */
export async function findTraces(chain: Chain, write: SignedWrite): Promise<Traces> {
  const { transactionId: digest } = write;
  const { bytes, purpose } = write.payload as Payload;
  const inputs = inputsOf(bytes);
  const owned = [...inputs.caps, ...inputs.gasCoins.slice(0, GAS_COINS_WATCHED)];
  const newIds = newObjectIds(digest, NEW_IDS);

  // One request, so that the Clock dates the very node and table that show the objects.
  const ids = [CLOCK_ID, ...newIds, ...owned.map(({ objectId }) => objectId)];
  const objects = await chain.node.objects(inputs.identityId ? [...ids, inputs.identityId] : ids);
  const find = (id?: string): LedgerObject | undefined => objects.find((it) => it?.objectId === id);
  const made = newIds.flatMap((id) => find(id) ?? []);
  const identity = find(inputs.identityId) ?? made.find(({ owner }) => owner?.Shared);
  const spent = owned.filter((input) => !isUnspent(input, find(input.objectId)));
  const isAllSpent = spent.length === owned.length;

  // A transaction that aborts makes nothing and stores nothing.
  const tookEffect = made.length > 0 || holdsNewValue(identity, inputs, digest);
  if (tookEffect && isAllSpent && (identity || purpose === 'payment')) {
    const version = identity?.previousTransaction === digest ? identity.version : undefined;
    return { verdict: 'succeeded', identity: identity && { objectId: identity.objectId, version } };
  }

  const hasRun = objects.some((object) => object?.previousTransaction === digest);
  if (tookEffect || (hasRun && purpose !== 'create')) return { verdict: 'ran' };
  if (spent.length > 0 && (await isSpentByAnother(chain, inputs.sender, spent, digest))) {
    return { verdict: 'displaced' };
  }
  // A creation that succeeded would show as an Identity, whatever became of its coins.
  return isAllSpent && purpose !== 'create'
    ? { verdict: 'unclear' }
    : { verdict: 'not-yet', asOf: timeOnClock(find(CLOCK_ID)) };
}

function isUnspent(input: ObjectRef, shown?: LedgerObject): boolean {
  return shown !== undefined && BigInt(shown.version) <= BigInt(input.version);
}

function holdsNewValue(
  identity: LedgerObject | undefined,
  { newValue }: TransactionInputs,
  digest: string,
): boolean {
  if (newValue === undefined || identity?.previousTransaction !== digest) return false;
  const stored = fieldsOf(identity, identityFields).did_doc.controlled_value;
  return sameJson(stored && [...stored], newValue && [...newValue]);
}

async function isSpentByAnother(
  chain: Chain,
  sender: string,
  inputs: ObjectRef[],
  digest: string,
): Promise<boolean> {
  const query = { filter: { FromAddress: sender }, options: { showEffects: true } };
  const others = (await chain.node.latestTransactions(query)).filter((it) => it.digest !== digest);
  return others
    .flatMap(({ effects }) => effects?.modifiedAtVersions ?? [])
    .some(({ objectId, sequenceNumber }) =>
      inputs.some((input) => input.objectId === objectId && input.version === sequenceNumber),
    );
}
