import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import type { Claim } from '../../credentials/claims.ts';
import type { CredentialCard } from './cards.ts';
import type { HolderView } from './credentials.ts';

/** A credential that answers one part of a query. */
export interface Candidate {
  card: CredentialCard;
  holder: HolderView;
  /** What the verifier gets whatever the person chooses. */
  alwaysSent: Claim[];
  /** For each claim that was asked for, what choosing it adds. */
  claims: Claim[][];
  /** The sets of claims, by position, of which the verifier needs one. */
  claimSets: number[][];
}

export interface QueryPart {
  id: string;
  multiple: boolean;
  /** What is asked for, in words. */
  label: string;
  candidates: Candidate[];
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
