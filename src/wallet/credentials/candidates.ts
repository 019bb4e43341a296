import { matchCredential } from '../../credentials/query/match.ts';
import { mayHaveClaims, typesSought } from '../../credentials/query/prefilter.ts';
import type { CredentialQuery } from '../../credentials/query/types.ts';
import type { Context } from '../core/context.ts';
import type { Holders } from '../identities/holders.ts';
import { cardOf, isPresentable } from './cards.ts';
import type { Catalogue, Sought } from './catalogue.ts';
import { wouldBeRecognised } from './copies.ts';
import type { Entry } from './entries.ts';
import { type HolderView, holderViewOf } from './holder-view.ts';
import { isOutdated } from './judging-rules.ts';
import { obstacleFinder } from './obstacles.ts';
import { CREDENTIALS, readRecord } from './records.ts';
import { type Candidate, disclosableOf, type QueryPart } from './selection.ts';

/** Nobody chooses among more, and each one has to be read and matched. */
const MAX_CANDIDATES = 50;

/** The newest credentials that answer one part of a query. `verifier` is its origin. */
export async function candidatesFor(
  catalogue: Catalogue,
  query: CredentialQuery,
  verifier: string,
  { vault, clock, formats }: Context,
  holders: Holders,
): Promise<Pick<QueryPart, 'candidates' | 'mayBeMore' | 'unjudged'>> {
  const format = formats.find(query.format);
  if (!format) return { candidates: [], mayBeMore: false, unjudged: 0 };

  const now = clock();
  const obstacleTo = obstacleFinder(holders, vault);
  const holderViews = new Map<string | undefined, Promise<HolderView>>();

  const sought: Sought = {
    typeSets: typesSought(query, formats),
    mayFit: (has) => mayHaveClaims(query, has),
  };
  const mayMatch = (entry: Entry): boolean =>
    entry.summary.format === format.id && isPresentable(cardOf(entry, now));

  async function asCandidate({ id }: Entry): Promise<Candidate[]> {
    const record = await vault.get(CREDENTIALS, id);
    const credential = record && readRecord(record, formats);
    const match = credential && matchCredential(query, credential, formats);
    if (!match || (await obstacleTo(record.summary))) return [];

    const { holder: boundTo } = record.summary;
    const viewing = holderViews.get(boundTo) ?? holderViewOf(boundTo, holders, vault);
    holderViews.set(boundTo, viewing);
    const holder = await viewing;

    const seenElsewhere = wouldBeRecognised(record, verifier);
    return [
      { card: cardOf(record, now), holder, seenElsewhere, ...disclosableOf(credential, match) },
    ];
  }

  const candidates: Candidate[] = [];
  let unjudged = 0;
  for await (const entries of catalogue.scan(sought)) {
    const possible = entries.filter(mayMatch);
    const waiting = possible.filter((entry) => !isOutdated(entry));
    unjudged += possible.length - waiting.length;
    while (waiting.length > 0) {
      if (candidates.length === MAX_CANDIDATES) return { candidates, mayBeMore: true, unjudged };
      const next = waiting.splice(0, MAX_CANDIDATES - candidates.length);
      candidates.push(...(await Promise.all(next.map(asCandidate))).flat());
    }
  }
  return { candidates, mayBeMore: false, unjudged };
}
