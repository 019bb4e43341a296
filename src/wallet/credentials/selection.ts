import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import type { Claim } from '../../credentials/core/claims.ts';
import type { Credential } from '../../credentials/core/format.ts';
import type { Match } from '../../credentials/query/match.ts';
import type { CredentialCard } from './cards.ts';
import type { HolderView } from './holder-view.ts';

/** What there is to choose when sharing one credential. */
export interface Disclosable {
  /** False for a credential that can only be shared whole. */
  isSelective: boolean;
  /** What the verifier gets whatever the person chooses. */
  alwaysSent: Claim[];
  /** For each claim that was asked for, what choosing it adds. */
  claims: Claim[][];
  /** The sets of claims, by position, of which the verifier needs one. */
  claimSets: number[][];
}

/** A credential that answers one part of a query. */
export interface Candidate extends Disclosable {
  card: CredentialCard;
  holder: HolderView;
  /** Whether another verifier has seen the very copy that this one would get. */
  seenElsewhere: boolean;
}

export function disclosableOf(credential: Credential, { claims, claimSets }: Match): Disclosable {
  const alwaysSent = credential.revealedBy([]);
  const always = new Set(alwaysSent);
  return {
    isSelective: alwaysSent.length < credential.claims.length,
    alwaysSent,
    claims: claims.map((paths) => credential.revealedBy(paths).filter((it) => !always.has(it))),
    claimSets,
  };
}

const MAX_CHOICES = 200;

/** With no query to go by: each claim that can be left out is a choice, and none is needed. */
export function freelyDisclosable(credential: Credential): Disclosable {
  const each = credential.claims.slice(0, MAX_CHOICES).map(({ path }) => [path]);
  const disclosable = disclosableOf(credential, { claims: each, claimSets: [[]] });
  // Claims that travel in one disclosure are one choice.
  const distinct = new Map(disclosable.claims.map((adds) => [JSON.stringify(adds), adds]));
  return { ...disclosable, claims: [...distinct.values()] };
}

export interface QueryPart {
  id: string;
  multiple: boolean;
  /** What is asked for, in words. */
  label: string;
  candidates: Candidate[];
  /** True when the search stopped before the oldest credentials. */
  mayBeMore: boolean;
  /** How many more may fit, but have not been judged by the current rules. */
  unjudged: number;
}

/** One thing that the verifier wants, and the combinations of parts that would give it. */
export interface Requirement {
  required: boolean;
  purpose?: string;
  options: string[][];
}

export interface QueryAnswer {
  parts: QueryPart[];
  requirements: Requirement[];
}

export const selectionSchema = v.array(
  v.object({ partId: v.string(), credentialId: v.string(), claims: v.array(v.number()) }),
);

/** What the person chose to share. */
export type Selection = v.InferOutput<typeof selectionSchema>;

export function checkSelection({ parts, requirements }: QueryAnswer, selection: Selection): void {
  for (const { partId, credentialId, claims } of selection) {
    const part = parts.find(({ id }) => id === partId);
    const candidate = part?.candidates.find(({ card }) => card.id === credentialId);
    if (!part || !candidate) throw unfit('A chosen credential no longer matches the request.');

    if (!part.multiple && selection.filter((chosen) => chosen.partId === partId).length > 1) {
      throw unfit('The site takes only one credential of this kind.');
    }
    if (!candidate.claimSets.some((set) => set.every((claim) => claims.includes(claim)))) {
      throw unfit('The site needs more of this credential than is chosen.');
    }
  }

  const isChosen = (partId: string): boolean => selection.some((it) => it.partId === partId);
  const isMet = ({ required, options }: Requirement): boolean =>
    !required || options.some((option) => option.every(isChosen));
  if (selection.length === 0 || !requirements.every(isMet)) {
    throw unfit('The site needs a credential that is not chosen.');
  }
}

function unfit(message: string): TesseraError {
  return new TesseraError('invalid-input', message);
}
