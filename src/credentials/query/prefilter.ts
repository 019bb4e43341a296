/** Cheap tests that rule credentials out before they are read. What passes must still be matched. */
import type { JsonObject } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { asWords, leavesOf } from '../core/claims.ts';
import type { CredentialQuery } from './types.ts';

/** Verifiers may write this type as the IRI that it expands to. */
export const EXPANDED_BASE_TYPE = 'https://www.w3.org/2018/credentials#VerifiableCredential';

/** It may say yes by mistake, and never no. */
export type HasTerm = (term: string) => boolean;

const TERM_LENGTH = 24;

const termFor = (value: unknown): string => asWords(value).slice(-TERM_LENGTH);

export function formatSought({ format }: CredentialQuery): string {
  // Drafts of SD-JWT VC went by the other name.
  return format === 'vc+sd-jwt' ? 'dc+sd-jwt' : format;
}

/** A match has every type of one of these sets. */
export function typesSought(query: CredentialQuery): string[][] {
  const { vct_values: vcts, type_values: sets } = query.meta ?? {};
  const given = formatSought(query) === 'dc+sd-jwt' ? vcts?.map((vct) => [vct]) : sets;
  return given?.map((set) => set.filter((type) => type !== EXPANDED_BASE_TYPE)) ?? [[]];
}

/** The ends of all the names and values in a credential. */
export function termsIn(content: JsonObject): string[] {
  const parts = leavesOf(content).flatMap(({ path, value }) => [...path, value]);
  return unique(parts.map(termFor));
}

export function mayHaveClaims(
  { claims = [], claim_sets: sets }: CredentialQuery,
  hasTerm: HasTerm,
): boolean {
  const has = (value: unknown): boolean => hasTerm(termFor(value));
  const possible = claims.filter(
    ({ path, values }) =>
      path.every((step) => typeof step !== 'string' || has(step)) && (values?.some(has) ?? true),
  );
  if (!sets) return possible.length === claims.length;
  return sets.some((set) => set.every((id) => possible.some((claim) => claim.id === id)));
}
