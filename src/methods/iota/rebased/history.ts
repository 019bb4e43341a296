import { TesseraError } from '../../../base/errors.ts';
import { sameJson } from '../../../base/json.ts';
import { inBatches } from '../../../base/lists.ts';
import { toSeconds, toTimestamp } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { History, Resolved, Version, VersionQuery } from '../../../did/method.ts';
import { contentOfVersion } from '../../versions.ts';
import { noSuchVersion } from '../node-errors.ts';
import type { Chain } from './chain.ts';
import { fieldsOf, identityFields } from './move-objects.ts';
import type { LedgerObject, TransactionReply } from './replies.ts';
import { findObject, IDENTITY_TYPE, readObject } from './resolution.ts';

const PARALLEL_REQUESTS = 8;

interface Snapshot {
  object: LedgerObject;
  transaction?: TransactionReply;
}

export async function historyOf(chain: Chain, did: Did): Promise<History> {
  const { snapshots, partial } = await snapshotsOf(chain, did);
  const versions: Version[] = [];
  let previous: { version: Version; control: unknown } | undefined;

  for (const snapshot of snapshots) {
    const control = controlIn(chain, snapshot.object);
    const controlChanged = previous !== undefined && !sameJson(previous.control, control);
    const version = { ...versionOf(chain, did, snapshot), controlChanged };
    // Making or approving a proposal writes the object too, and changes nothing that resolves.
    const sameContent =
      previous?.version.state === version.state &&
      sameJson(previous.version.document, version.document);
    if (controlChanged || !sameContent) versions.push(version);
    previous = { version, control };
  }
  return { versions, partial };
}

export async function resolveVersion(
  chain: Chain,
  did: Did,
  { versionId, versionTime = 0 }: VersionQuery,
): Promise<Resolved> {
  if (versionId !== undefined) {
    const current = await findObject(chain, did);
    const isEarlier = /^\d{1,15}$/.test(versionId) && Number(versionId) < Number(current.version);
    if (versionId === current.version) return readObject(chain, did, current);
    if (!isEarlier) throw noSuchVersion(did, false);

    const past = await chain.node.pastObject(current.objectId, versionId);
    if (past) return readObject(chain, did, past);
    throw noSuchVersion(did, (await snapshotsOf(chain, did)).partial);
  }

  const { snapshots, partial } = await snapshotsOf(chain, did);
  const found = snapshots.findLast(
    (snapshot) => toSeconds(timeOf(chain, snapshot) ?? Infinity) <= toSeconds(versionTime),
  );
  if (!found) throw noSuchVersion(did, partial);
  return readObject(chain, did, found.object);
}

/** The unbroken run of versions that ends with the current one, oldest first. */
async function snapshotsOf(
  chain: Chain,
  did: Did,
): Promise<{ snapshots: Snapshot[]; partial: boolean }> {
  const current = await findObject(chain, did);
  const id = current.objectId;
  // What is not an Identity has one version at most, if it is a DID at all.
  if (!chain.hasType(current, IDENTITY_TYPE)) readObject(chain, did, current);

  const transactions = await chain.node.allTransactions({
    filter: { ChangedObject: id },
    options: { showEffects: true, showInput: true },
  });
  const writes = transactions.flatMap((transaction) => {
    const { created = [], mutated = [] } = transaction.effects ?? {};
    const entry = [...created, ...mutated].find(({ reference }) => reference.objectId === id);
    if (!entry) return [];
    return [{ transaction, version: entry.reference.version, isFirst: created.includes(entry) }];
  });

  const latest = writes.find(({ version }) => version === current.version);
  const snapshots: Snapshot[] = [{ object: current, transaction: latest?.transaction }];
  const earlier = writes.filter(({ version }) => Number(version) < Number(current.version));
  // Between the last write that is listed and the current version there may be any number more.
  if (!latest && earlier.length > 0) {
    throw new TesseraError(
      'unreachable',
      'The node is behind: it does not list the latest change of this DID yet.',
      { did },
    );
  }

  for (const batch of inBatches(earlier.reverse(), PARALLEL_REQUESTS)) {
    const objects = await Promise.all(batch.map((it) => chain.node.pastObject(id, it.version)));
    for (const [index, object] of objects.entries()) {
      if (!object) return { snapshots, partial: true };
      snapshots.unshift({ object, transaction: batch[index]?.transaction });
    }
  }
  const isUnchanged = current.version === current.owner?.Shared?.initial_shared_version;
  return { snapshots, partial: !isUnchanged && !writes.some(({ isFirst }) => isFirst) };
}

function versionOf(chain: Chain, did: Did, snapshot: Snapshot): Omit<Version, 'controlChanged'> {
  const time = timeOf(chain, snapshot);
  const facts = {
    versionId: snapshot.object.version,
    time: time === undefined ? undefined : toTimestamp(time),
    transactionId: snapshot.transaction?.digest,
    author: snapshot.transaction?.transaction?.data.sender,
  };
  return { ...facts, ...contentOfVersion(() => readObject(chain, did, snapshot.object)) };
}

function timeOf(chain: Chain, { object, transaction }: Snapshot): number | undefined {
  if (transaction?.timestampMs) return transaction.timestampMs;
  return chain.hasType(object, IDENTITY_TYPE)
    ? fieldsOf(object, identityFields).updated
    : undefined;
}

function controlIn(chain: Chain, object: LedgerObject): unknown {
  if (!chain.hasType(object, IDENTITY_TYPE)) return undefined;
  const { threshold, controllers } = fieldsOf(object, identityFields).did_doc;
  return { threshold, controllers };
}
