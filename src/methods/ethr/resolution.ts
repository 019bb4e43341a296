import { TesseraError } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { SECOND, toSeconds, toTimestamp } from '../../base/time.ts';
import type { Control } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { History, Resolved, Version, VersionQuery } from '../../did/method.ts';
import { contentOfVersion } from '../versions.ts';
import { documentOf } from './document.ts';
import { type EthrDid, parseEthrDid } from './ethr-did.ts';
import { eventsOf, lastChangeOf } from './event-log.ts';
import type { RegistryEvent } from './events.ts';
import type { EthereumNode } from './node-client.ts';
import { ownerAfter, replay } from './replay.ts';

/** The events that count, and the time in seconds by which their expiry is judged. */
interface Moment {
  events: RegistryEvent[];
  now: number;
}

export async function resolve(
  node: EthereumNode,
  did: Did,
  query: VersionQuery,
): Promise<Resolved> {
  const subject = parseEthrDid(did);
  const moment = await momentOf(node, await eventsOf(node, subject.address), query);
  const { document, metadata } = contentAt(node, subject, moment);
  const block = moment.events.at(-1)?.block ?? 0;
  const updated = block > 0 && toTimestamp((await node.block(block)).timestamp * SECOND);
  return {
    document,
    metadata: { ...(updated && { updated }), ...metadata },
    position: { versionId: String(block) },
  };
}

async function momentOf(
  node: EthereumNode,
  events: RegistryEvent[],
  { versionId, versionTime }: VersionQuery,
): Promise<Moment> {
  if (versionId !== undefined) {
    const block = /^\d{1,15}$/.test(versionId) && (await node.findBlock(Number(versionId)));
    if (block) return { events: upTo(events, Number(versionId)), now: block.timestamp };
    if (Number(versionId) <= (events.at(-1)?.block ?? 0)) {
      throw new TesseraError('unreachable', `The node does not have block ${versionId}.`, {
        versionId,
      });
    }
    throw new TesseraError(
      'not-found',
      'That version is not the number of a block on this chain.',
      { versionId },
    );
  }
  if (versionTime === undefined) return { events, now: toSeconds(node.environment.clock()) };

  const now = toSeconds(versionTime);
  for (const block of blocksOf(events).reverse()) {
    if ((await node.block(block)).timestamp <= now) return { events: upTo(events, block), now };
  }
  throw new TesseraError('not-found', 'The chain did not exist at that time.');
}

export async function historyOf(node: EthereumNode, did: Did): Promise<History> {
  const subject = parseEthrDid(did);
  const events = await eventsOf(node, subject.address);
  const versions: Version[] = [];

  for (const block of blocksOf(events)) {
    const now = block > 0 ? (await node.block(block)).timestamp : 0;
    const own = events.filter((event) => event.block === block);
    const moment = { events: upTo(events, block), now };
    const { document, state } = contentOfVersion(() => contentAt(node, subject, moment));
    versions.push({
      versionId: String(block),
      ...(block > 0 && {
        time: toTimestamp(now * SECOND),
        transactionId: own.at(-1)?.transactionId,
        author: ownerAfter(subject, upTo(events, block - 1)),
      }),
      document,
      state,
      controlChanged: state !== 'deactivated' && own.some(({ kind }) => kind === 'owner'),
    });
  }
  return { versions, partial: false };
}

function contentAt(
  { network: { chainId } }: EthereumNode,
  subject: EthrDid,
  { events, now }: Moment,
): Omit<Resolved, 'position'> {
  const state = replay(subject, chainId, events, now);
  const metadata = state.deactivated ? { deactivated: true } : {};
  return { document: documentOf(subject, chainId, state), metadata };
}

export async function controlOf(node: EthereumNode, did: Did): Promise<Control> {
  const subject = parseEthrDid(did);
  const address = ownerAfter(subject, await eventsOf(node, subject.address));
  return { threshold: 1, controllers: [{ id: address, address, weight: 1 }], proposals: [] };
}

export async function latestVersionsOf(node: EthereumNode, dids: Did[]): Promise<Map<Did, string>> {
  const versions = new Map<Did, string>();
  for (const did of dids) {
    versions.set(did, String(await lastChangeOf(node, parseEthrDid(did).address)));
  }
  return versions;
}

/** Asked at a block by its number, which a node that lags behind that block cannot answer. */
export async function wasDropped(
  node: EthereumNode,
  did: Did,
  versionId: string,
): Promise<boolean> {
  const [{ number: head }, version] = [await node.head(), Number(versionId)];
  return head >= version && (await lastChangeOf(node, parseEthrDid(did).address, head)) < version;
}

/** Block 0 stands for the document that a DID has before its first change. */
function blocksOf(events: RegistryEvent[]): number[] {
  return unique([0, ...events.map(({ block }) => block)]);
}

function upTo(events: RegistryEvent[], last: number): RegistryEvent[] {
  return events.filter(({ block }) => block <= last);
}
