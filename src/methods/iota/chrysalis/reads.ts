import { TesseraError } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import { sameJson } from '../../../base/json.ts';
import { parseTimestamp } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type {
  History,
  LedgerPosition,
  Resolved,
  Version,
  VersionQuery,
} from '../../../did/method.ts';
import { asksForVersion, contentOfVersion } from '../../versions.ts';
import { noSuchVersion } from '../node-errors.ts';
import { IndexReader, type Link, type Reading } from './chain/index-reader.ts';
import { follow, leftOutOf } from './chain/trail.ts';
import { LEGACY_LAYOUT } from './format/legacy-layout.ts';
import { signersOf } from './format/signers.ts';
import { notFound, positionOf, resolvedFrom, versionIdOf } from './resolution.ts';
import type { Tangle } from './tangle.ts';

interface Snapshot extends Link {
  position: LedgerPosition & { versionId: string };
}

interface Found<T> {
  links: T[];
  spam: string[];
}

/** Each earlier integration message has an index of its own, which makes requests of its own. */
const PARALLEL_INDEXES = 4;

export function resolve(tangle: Tangle, did: Did, version: VersionQuery): Promise<Resolved> {
  return tangle.withReading(did, async (reading) => {
    if (asksForVersion(version)) return resolveVersion(reading, version);
    const chain = await tangle.chainOf(reading);
    if (chain.tip) return resolvedFrom(chain.tip.content, positionOf(chain));

    const mayBeLegacy = leftOutOf(chain.integrations).length > 0;
    const legacy = mayBeLegacy ? (await snapshotsOf(reading)).links.at(-1) : undefined;
    if (!legacy) throw notFound(did);
    // Under 0.4 any key could rewrite a document, and later libraries do not see such a DID.
    throw new TesseraError(
      'not-found',
      'This DID was written by IOTA Identity 0.4, so it has a history and no current document. ' +
        `Add ?versionId=${legacy.position.versionId} to read its last version.`,
      { did, versionId: legacy.position.versionId },
    );
  });
}

export async function historyOf(tangle: Tangle, did: Did): Promise<History> {
  const { links, spam } = await tangle.withReading(did, snapshotsOf);
  const versions = links.map((snapshot, index) => versionOf(snapshot, links[index - 1]));
  return { versions, partial: false, spam };
}

async function resolveVersion(
  reading: Reading,
  { versionId, versionTime = 0 }: VersionQuery,
): Promise<Resolved> {
  const { links } = await snapshotsOf(reading);
  const found =
    versionId === undefined
      ? links.findLast((link) => (parseTimestamp(timeOf(link) ?? '') ?? Infinity) <= versionTime)
      : links.find(({ position }) => position.versionId === versionId);
  if (!found) throw noSuchVersion(reading.did, false);
  return resolvedFrom(found.content, found.position);
}

/** Every version, oldest first. The 0.4 layout is tried only for a DID with no newer root. */
async function snapshotsOf(current: Reading): Promise<Found<Snapshot>> {
  for (const reading of [current, { ...current, layout: LEGACY_LAYOUT }]) {
    const { links: bases, spam } = await linksOn(new IndexReader(reading));
    if (bases.length === 0) continue;

    const eras = await inParallel(
      [...bases.entries()],
      ([index, base]) => eraOf(reading, index + 1, base, bases[index + 1]),
      PARALLEL_INDEXES,
    );
    return {
      links: eras.flatMap((era) => era.links),
      spam: [...spam, ...eras.flatMap((era) => era.spam)],
    };
  }
  throw notFound(current.did);
}

/** An integration message and its diffs. */
async function eraOf(
  reading: Reading,
  number: number,
  base: Link,
  next: Link | undefined,
): Promise<Found<Snapshot>> {
  const { links: diffs, spam } = await linksOn(new IndexReader(reading, base));
  const late = next ? diffs.splice(await countInTime(reading, diffs, next)) : [];
  const links = [base, ...diffs].map((link, index) => ({
    ...link,
    position: {
      versionId: versionIdOf(number, index),
      integrationMessageId: base.id,
      ...(index > 0 && { diffMessageId: link.id }),
    },
  }));
  return { links, spam: [...spam, ...late.map(({ id }) => id)] };
}

/** A key that was rotated out can still sign diffs of its old message. They must not count. */
async function countInTime({ node }: Reading, diffs: Link[], next: Link): Promise<number> {
  if (diffs.length === 0) return 0;
  const end = (await node.milestoneOf(next.id)) ?? Infinity;
  for (const [index, { id }] of [...diffs.entries()].reverse()) {
    if (((await node.milestoneOf(id)) ?? Infinity) <= end) return index + 1;
  }
  return 0;
}

async function linksOn(reader: IndexReader): Promise<Found<Link>> {
  const links: Link[] = [];
  const { ids } = await reader.reading.node.list(reader.index);
  const trail = await follow(reader, ids, { onLink: (link) => links.push(link) });
  return { links, spam: leftOutOf(trail) };
}

function versionOf(snapshot: Snapshot, previous: Snapshot | undefined): Version {
  const { id, content, position } = snapshot;
  const facts = {
    versionId: position.versionId,
    time: timeOf(snapshot),
    transactionId: id,
    form: position.diffMessageId ? 'Diff' : 'Integration',
    controlChanged:
      previous !== undefined && !sameJson(signersOf(previous.content.doc), signersOf(content.doc)),
  };
  return { ...facts, ...contentOfVersion(() => resolvedFrom(content, position)) };
}

/** The time that the publisher signed. A message has none of its own. */
function timeOf({ content: { meta } }: Link): string | undefined {
  return meta.updated ?? meta.created;
}
