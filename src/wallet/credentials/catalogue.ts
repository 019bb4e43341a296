import { hasCode, TesseraError } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import type { HasTerm } from '../../credentials/query/prefilter.ts';
import type { Collection, Records } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { lookUpIn } from './bloom-filter.ts';
import {
  CONTENTS,
  CONTENTS_ID,
  FILTERS,
  filtersIdFor,
  type PageFacts,
  PAGES,
  rebuildCatalogue,
  termForType,
} from './catalogue-pages.ts';
import { type Entry, lastAttemptOn } from './entries.ts';
import { isOutdated } from './judging-rules.ts';

/** Narrows a scan. */
export interface Sought {
  /** An entry must have all the types of one of these sets. */
  typeSets: string[][];
  /** Whether a page or an entry with these terms is worth a look. */
  mayFit(has: HasTerm): boolean;
}

const MOST_PAGES_AT_ONCE = 32;

class PartMissing extends Error {
  constructor(
    readonly collection: Collection<unknown>,
    readonly id: string,
  ) {
    super('A part of the catalogue is missing.');
  }
}

/** Where a part is missing, it makes the catalogue again and starts the task afresh. */
export async function readCatalogue<T>(
  context: Context,
  task: (catalogue: Catalogue) => Promise<T>,
): Promise<T> {
  try {
    return await task(new Catalogue(context.vault));
  } catch (error) {
    if (!(error instanceof PartMissing)) throw error;
    return task(new Catalogue(await mended(context, error)));
  }
}

/** Gives the transaction, which has the new catalogue even when the disk has no room for it. */
async function mended(
  { vault, formats }: Context,
  { collection, id }: PartMissing,
): Promise<Records> {
  const { writeProblem } = await vault.health();
  let records: Records = vault;
  try {
    await vault.transact(async (tx) => {
      if (await tx.get(collection, id)) return;
      await rebuildCatalogue(tx, formats);
      records = tx;
      // A write that fails makes open pages ask again, which must not lead to another.
      if (writeProblem) throw new TesseraError('storage', writeProblem);
    });
  } catch (error) {
    if (!hasCode(error, 'storage')) throw error;
  }
  return records;
}

/** Reads as few of the catalogue's pages as a question allows. All answers are newest first. */
class Catalogue {
  constructor(private readonly records: Records) {}

  async slice(offset: number, limit: number): Promise<{ entries: Entry[]; total: number }> {
    const wanted: number[] = [];
    let [total, skipped] = [0, 0];
    for (const [number, { count }] of [
      ...(await this.#part(CONTENTS, CONTENTS_ID)).entries(),
    ].reverse()) {
      if (total + count <= offset) skipped += count;
      else if (total < offset + limit) wanted.push(number);
      total += count;
    }
    const start = offset - skipped;
    return { entries: (await this.#entriesOn(wanted)).slice(start, start + limit), total };
  }

  /** A few pages at a time, because a caller often has enough after the first. */
  async *scan(sought?: Sought): AsyncGenerator<Entry[]> {
    const all = [...(await this.#part(CONTENTS, CONTENTS_ID)).keys()].reverse();
    const numbers = sought ? await this.#pagesThatMayFit(all, sought) : all;

    for (let size = 2; numbers.length > 0; size = Math.min(2 * size, MOST_PAGES_AT_ONCE)) {
      const entries = await this.#entriesOn(numbers.splice(0, size));
      yield sought ? entries.filter((entry) => entryMayFit(entry, sought)) : entries;
    }
  }

  /** Up to `limit` that were last checked before a time. These are longest ago first. */
  checkedBefore(time: number, limit: number): Promise<Entry[]> {
    return this.#earliest(time, limit, {
      ofPage: ({ count, oldestCheck }) => (count > 0 ? oldestCheck : Infinity),
      ofEntry: lastAttemptOn,
    });
  }

  /** The same for those that older rules judged, and that have not been tried since a time. */
  outdated(time: number, limit: number): Promise<Entry[]> {
    return this.#earliest(time, limit, {
      ofPage: ({ oldestTry = Infinity }) => oldestTry,
      ofEntry: (entry) => (isOutdated(entry) ? (entry.triedAt ?? 0) : Infinity),
    });
  }

  async #earliest(
    before: number,
    limit: number,
    { ofPage, ofEntry }: { ofPage: (page: PageFacts) => number; ofEntry: (entry: Entry) => number },
  ): Promise<Entry[]> {
    const numbers = [...(await this.#part(CONTENTS, CONTENTS_ID)).entries()]
      .filter(([, page]) => ofPage(page) < before)
      .sort(([, a], [, b]) => ofPage(a) - ofPage(b))
      .map(([number]) => number);
    return (await this.#entriesOn(numbers.slice(0, limit)))
      .filter((entry) => ofEntry(entry) < before)
      .sort((a, b) => ofEntry(a) - ofEntry(b))
      .slice(0, limit);
  }

  async #pagesThatMayFit(numbers: number[], sought: Sought): Promise<number[]> {
    const ids = unique(numbers.map(filtersIdFor));
    const runs = await Promise.all(ids.map((id) => this.#part(FILTERS, id)));
    return numbers.filter((number) => {
      const filter = runs[ids.indexOf(filtersIdFor(number))]?.[number];
      if (!filter) return true;
      const has = lookUpIn(filter.bloom);
      return (
        sought.typeSets.some((types) => types.map(termForType).every(has)) &&
        (!filter.hasAllTerms || sought.mayFit(has))
      );
    });
  }

  async #entriesOn(numbers: number[]): Promise<Entry[]> {
    const pages = await Promise.all(numbers.map((number) => this.#part(PAGES, String(number))));
    return pages.flatMap((page) => page.toReversed());
  }

  async #part<T>(collection: Collection<T>, id: string): Promise<T> {
    const part = await this.records.get(collection, id);
    if (!part) throw new PartMissing(collection, id);
    return part;
  }
}

function entryMayFit({ summary, terms }: Entry, sought: Sought): boolean {
  return (
    sought.typeSets.some((types) => types.every((type) => summary.types.includes(type))) &&
    (!terms || sought.mayFit((term) => terms.includes(term)))
  );
}

export type { Catalogue };
