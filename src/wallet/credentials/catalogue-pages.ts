/**
 * The catalogue lists the credentials in the order they came, in pages, so that no common task
 * reads them all. Every change to a credential goes through here, and is stored with its entry.
 */
import { inBatches } from '../../base/lists.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { collection, type Transaction } from '../../vault/records.ts';
import { bloomFilterOf } from './bloom-filter.ts';
import { type Entry, entryOf, lastAttemptOn } from './entries.ts';
import { isOutdated, RULES_VERSION } from './judging-rules.ts';
import { type CredentialRecord, CREDENTIALS } from './records.ts';

export interface PageFacts {
  count: number;
  firstReceived: number;
  lastReceived: number;
  oldestCheck: number;
  /** Set when it has credentials that older rules judged. Zero if one has not been tried yet. */
  oldestTry?: number;
}

export interface PageFilter {
  /** A Bloom filter of the page's types and terms. */
  bloom: string;
  /** False when the page has a credential that is too large to have terms. */
  hasAllTerms: boolean;
}

export const CONTENTS = collection<PageFacts[]>('catalogue');
/** A catalogue that older rules made is not found under it, and so is made again. */
export const CONTENTS_ID = `rules ${RULES_VERSION}`;
export const PAGES = collection<Entry[]>('catalogue-pages');
/** For a run of pages, by page number. */
export const FILTERS = collection<Partial<Record<number, PageFilter>>>('catalogue-filters');

/** These follow from the credentials, and are made again when a part is missing. */
export const CATALOGUE_COLLECTIONS = [CONTENTS, PAGES, FILTERS];

/** About 40 kB. Chromium stores a value of over 64 kB in a file of its own, which is slow. */
const PAGE_SIZE = 32;
const FILTERS_IN_A_RECORD = 16;

export function filtersIdFor(pageNumber: number): string {
  return String(Math.floor(pageNumber / FILTERS_IN_A_RECORD));
}

export function termForType(type: string): string {
  return `type ${type}`;
}

export async function addCredential(
  tx: Transaction,
  record: CredentialRecord,
  formats: FormatRegistry,
): Promise<void> {
  tx.put(CREDENTIALS, record.id, record);

  const contents = await tx.get(CONTENTS, CONTENTS_ID);
  const isFull = (contents?.at(-1)?.count ?? PAGE_SIZE) >= PAGE_SIZE;
  const number = (contents?.length ?? 0) - (isFull ? 0 : 1);
  const page = isFull ? [] : await tx.get(PAGES, String(number));
  if (contents && page) await putPage(tx, contents, number, [...page, entryOf(record, formats)]);
  else await rebuildCatalogue(tx, formats);
}

export type Judgement = Partial<
  Pick<CredentialRecord, 'summary' | 'checks' | 'checkedAt' | 'rulesVersion' | 'triedAt'>
>;

export async function noteJudgement(
  tx: Transaction,
  id: string,
  judgement: Judgement,
  formats: FormatRegistry,
): Promise<void> {
  const record = await tx.get(CREDENTIALS, id);
  if (!record) {
    // A record that is lost may still be listed, and would be due for ever.
    discardCatalogue(tx);
    return;
  }
  const judged = { ...record, ...judgement };
  tx.put(CREDENTIALS, id, judged);
  await replaceEntry(tx, record, () => [entryOf(judged, formats)]);
}

export async function deleteCredential(tx: Transaction, id: string): Promise<void> {
  const record = await tx.get(CREDENTIALS, id);
  tx.delete(CREDENTIALS, id);
  // A record that is lost may still be listed.
  if (record) await replaceEntry(tx, record, () => []);
  else discardCatalogue(tx);
}

/** For when credentials have come or gone behind its back. */
export function discardCatalogue(tx: Transaction): void {
  tx.delete(CONTENTS, CONTENTS_ID);
}

export async function rebuildCatalogue(tx: Transaction, formats: FormatRegistry): Promise<void> {
  for (const derived of CATALOGUE_COLLECTIONS) await tx.clear(derived);
  const records = (await tx.list(CREDENTIALS)).sort((a, b) => a.receivedAt - b.receivedAt);

  const contents: PageFacts[] = [];
  tx.put(CONTENTS, CONTENTS_ID, contents);
  for (const [number, batch] of inBatches(records, PAGE_SIZE).entries()) {
    const page = batch.map((record) => entryOf(record, formats));
    await putPage(tx, contents, number, page);
  }
}

async function replaceEntry(
  tx: Transaction,
  { id, receivedAt }: CredentialRecord,
  replace: (entry: Entry) => Entry[],
): Promise<void> {
  const contents = (await tx.get(CONTENTS, CONTENTS_ID)) ?? [];
  for (const [number, { firstReceived, lastReceived }] of contents.entries()) {
    if (receivedAt < firstReceived || receivedAt > lastReceived) continue;
    const page = await tx.get(PAGES, String(number));
    if (!page?.some((entry) => entry.id === id)) continue;

    const edited = page.flatMap((entry) => (entry.id === id ? replace(entry) : entry));
    return putPage(tx, contents, number, edited);
  }
  discardCatalogue(tx);
}

async function putPage(
  tx: Transaction,
  contents: PageFacts[],
  number: number,
  page: Entry[],
): Promise<void> {
  const least = (times: number[]): number => (times.length > 0 ? Math.min(...times) : 0);
  const received = page.map(({ receivedAt }) => receivedAt);
  const tries = page.filter(isOutdated).map(({ triedAt = 0 }) => triedAt);
  contents[number] = {
    count: page.length,
    firstReceived: least(received),
    lastReceived: Math.max(0, ...received),
    oldestCheck: least(page.map(lastAttemptOn)),
    oldestTry: tries.length > 0 ? least(tries) : undefined,
  };
  tx.put(CONTENTS, CONTENTS_ID, contents);
  tx.put(PAGES, String(number), page);

  const terms = page.flatMap((it) => [...it.summary.types.map(termForType), ...(it.terms ?? [])]);
  const filter = {
    bloom: bloomFilterOf(new Set(terms)),
    hasAllTerms: page.every((it) => it.terms),
  };
  const filtersId = filtersIdFor(number);
  tx.put(FILTERS, filtersId, { ...(await tx.get(FILTERS, filtersId)), [number]: filter });
}
