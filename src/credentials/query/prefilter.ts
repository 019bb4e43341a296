/** Cheap tests that rule credentials out before they are read. What passes must still be matched. */
import type { JsonObject } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { asWords, leavesOf } from '../core/claims.ts';
import type { FormatRegistry } from '../core/registry.ts';
import type { CredentialQuery } from './types.ts';

/** It may say yes by mistake, and never no. */
export type HasTerm = (term: string) => boolean;

const TERM_LENGTH = 24;

const termFor = (value: unknown): string => asWords(value).slice(-TERM_LENGTH);

/** A match has every type of one of these sets. */
export function typesSought(
  { format, meta = {} }: CredentialQuery,
  formats: FormatRegistry,
): string[][] {
  return formats.find(format)?.typesSought(meta) ?? [[]];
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
