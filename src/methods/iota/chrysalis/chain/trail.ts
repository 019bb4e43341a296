import { hasCode } from '../../../../base/errors.ts';
import { inParallel } from '../../../../base/in-parallel.ts';
import type { Entry } from '../format/layout.ts';
import type { Content } from '../format/normal-form.ts';
import type { NodeClient } from '../node-client.ts';
import { expiryOf, type IndexReader, type Link } from './index-reader.ts';

/** What has been verified on one index. Plain JSON, so that it can be stored. */
export interface Trail {
  /** The messages that count, in order. */
  links: string[];
  /** The document after the last of them. */
  tip?: Content;
  /** How many of the links were there when a milestone was seen to reference the newest. */
  confirmed: number;
  /** Messages that may yet count, each with the id of the one that it follows. */
  waiting: Record<string, string>;
  /** Messages that never will. */
  spam: string[];
  /** When the first proof among the links expires. */
  expires?: number;
}

export interface FollowOptions {
  /** An earlier result. Only what is new since then is fetched and verified. */
  known?: Trail;
  /** Called for each link that is added. */
  onLink?: (link: Link) => void;
}

export const emptyTrail = (): Trail => ({ links: [], confirmed: 0, waiting: {}, spam: [] });

/** Finds the chain among the messages that an index lists. */
export async function follow(
  reader: IndexReader,
  listed: string[],
  { known, onLink }: FollowOptions = {},
): Promise<Trail> {
  const trail = stillValid(reader, listed, known);
  const seen = new Set([...trail.links, ...Object.keys(trail.waiting), ...trail.spam]);
  await inParallel(
    listed.filter((id) => !seen.has(id)),
    async (id) => {
      const entry = await reader.entry(id);
      if (entry) trail.waiting[id] = entry.previous;
      else trail.spam.push(id);
    },
  );
  reader.checkAhead();

  if (await isDisplaced(reader, trail)) return follow(reader, listed, { onLink });
  await extend(reader, trail, onLink);
  return trail;
}

/** A copy of what is known, or an empty trail when that no longer holds. */
function stillValid(reader: IndexReader, listed: string[], known: Trail | undefined): Trail {
  if (!known) return emptyTrail();

  const ids = new Set(listed);
  const missing = known.links.findIndex((id) => !ids.has(id));
  if (missing >= 0 && missing < known.confirmed) {
    throw reader.reading.node.failure('lacks a message of this DID that was confirmed earlier');
  }
  if (missing >= 0 || (known.expires ?? Infinity) < reader.reading.now) return emptyTrail();
  return {
    ...known,
    links: [...known.links],
    waiting: Object.fromEntries(Object.entries(known.waiting).filter(([id]) => ids.has(id))),
    spam: known.spam.filter((id) => ids.has(id)),
  };
}

/** Whether a new rival beats a link that was verified earlier, or leaves it undecided. */
async function isDisplaced(reader: IndexReader, trail: Trail): Promise<boolean> {
  const followers = followersIn(trail);
  for (const [position, link] of trail.links.entries()) {
    const previous = trail.links[position - 1];
    const contenders = followers.get(previous ?? reader.start);
    if (!contenders) continue;

    const parent = previous && !reader.base ? await reader.entry(previous) : undefined;
    const rivals = await authorised(reader, trail, contenders, parent?.content);
    if (rivals.length === 0) continue;
    const [winner] = await rankByMilestone(reader.reading.node, [link, ...rivals]);
    if (winner !== link) return true;
    dismiss(trail, rivals);
  }
  return false;
}

async function extend(
  reader: IndexReader,
  trail: Trail,
  onLink: FollowOptions['onLink'],
): Promise<void> {
  const followers = followersIn(trail);
  for (;;) {
    const before = trail.tip ?? reader.base?.content;
    const contenders = followers.get(trail.links.at(-1) ?? reader.start) ?? [];
    const rivals = await authorised(reader, trail, contenders, before);
    // A message without a rival counts even before a milestone references it.
    const order = rivals.length > 1 ? await rankByMilestone(reader.reading.node, rivals) : rivals;
    const next = await firstThatFits(reader, order, before);
    if (!next) return;

    const { id, content, entry } = next;
    Reflect.deleteProperty(trail.waiting, id);
    dismiss(
      trail,
      rivals.filter((rival) => rival !== id),
    );
    trail.links.push(id);
    trail.tip = content;
    if (expiryOf(entry) < (trail.expires ?? Infinity)) trail.expires = expiryOf(entry);
    onLink?.({ id, content });
  }
}

async function firstThatFits(
  reader: IndexReader,
  ids: string[],
  before: Content | undefined,
): Promise<(Link & { entry: Entry }) | undefined> {
  for (const id of ids) {
    const entry = await reader.entry(id);
    try {
      if (entry) return { id, entry, content: entry.applyTo(before) };
    } catch (error) {
      if (!hasCode(error, 'invalid-update', 'invalid-document')) throw error;
    }
  }
  return undefined;
}

/** Those with a good signature. The others become spam. */
async function authorised(
  reader: IndexReader,
  trail: Trail,
  ids: string[],
  parent: Content | undefined,
): Promise<string[]> {
  const verdicts = await inParallel(ids, async (id) => {
    const entry = await reader.entry(id);
    return entry !== undefined && reader.isAuthorised(entry, parent);
  });
  dismiss(
    trail,
    ids.filter((_, index) => !verdicts[index]),
  );
  return ids.filter((_, index) => verdicts[index]);
}

function dismiss(trail: Trail, ids: string[]): void {
  for (const id of ids) Reflect.deleteProperty(trail.waiting, id);
  trail.spam.push(...ids);
}

/** The waiting messages, by the id of the one that they follow. */
export function followersIn({ waiting }: Trail): Map<string, string[]> {
  const followers = new Map<string, string[]>();
  for (const [id, previous] of Object.entries(waiting)) {
    followers.set(previous, [...(followers.get(previous) ?? []), id]);
  }
  return followers;
}

/** All that is listed and does not count, the losers of forks included. */
export function leftOutOf({ waiting, spam }: Trail): string[] {
  return [...spam, ...Object.keys(waiting)];
}

/**
 * The rivals that a milestone references, best first: the earliest milestone, then the lowest id.
 * If there is one, those that are left out can only get a later milestone, and have lost for good.
 */
async function rankByMilestone(node: NodeClient, ids: string[]): Promise<string[]> {
  const ask = async (id: string): Promise<{ id: string; milestone: number }> => ({
    id,
    milestone: (await node.milestoneOf(id)) ?? Infinity,
  });
  const isReferenced = ({ milestone }: { milestone: number }): boolean => milestone < Infinity;

  const first = await inParallel(ids, ask);
  if (!first.some(isReferenced)) return [];

  // A milestone may have come between two answers, and reference both messages.
  const answers = await inParallel(first, async (it) => (isReferenced(it) ? it : ask(it.id)));
  return answers
    .filter(isReferenced)
    .sort((a, b) => a.milestone - b.milestone || (a.id < b.id ? -1 : 1))
    .map(({ id }) => id);
}
