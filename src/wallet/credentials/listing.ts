import * as v from 'valibot';
import type { Context } from '../core/context.ts';
import { cardOf, type CredentialCard, STANDINGS } from './cards.ts';
import type { Catalogue } from './catalogue.ts';
import { type Entry, readIfPossible, wordsOf } from './entries.ts';
import { CREDENTIALS } from './records.ts';

const place = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const listingSchema = v.object({
  /** Every word must be in the title, the issuer or a claim. */
  search: v.optional(v.string()),
  standings: v.optional(v.array(v.picklist(STANDINGS))),
  offset: v.optional(place),
  limit: v.optional(place),
});

export type ListingRequest = v.InferOutput<typeof listingSchema>;

/** A stretch of the list of credentials, newest first. */
export interface Listing {
  cards: CredentialCard[];
  offset: number;
  total: number;
}

export async function listCredentials(
  catalogue: Catalogue,
  { vault, clock, formats }: Context,
  { search = '', standings, offset = 0, limit = Infinity }: ListingRequest,
): Promise<Listing> {
  const now = clock();
  const sought = search.toLowerCase().match(/\S+/g) ?? [];
  if (sought.length === 0 && !standings) {
    const { entries, total } = await catalogue.slice(offset, limit);
    return { cards: entries.map((entry) => cardOf(entry, now)), offset, total };
  }

  async function readWords({ id }: Entry): Promise<string> {
    const record = await vault.get(CREDENTIALS, id);
    return record ? wordsOf(record, readIfPossible(record, formats).claims) : '';
  }

  const listing: Listing = { cards: [], offset, total: 0 };
  for await (const entries of catalogue.scan()) {
    for (const entry of entries) {
      const words = sought.length > 0 ? (entry.words ?? (await readWords(entry))) : '';
      if (!sought.every((word) => words.includes(word))) continue;

      const card = cardOf(entry, now);
      if (standings && !standings.includes(card.standing)) continue;
      if (listing.total >= offset && listing.cards.length < limit) listing.cards.push(card);
      listing.total++;
    }
  }
  return listing;
}
