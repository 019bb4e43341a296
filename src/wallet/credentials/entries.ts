import { asWords, type Claim } from '../../credentials/core/claims.ts';
import type { Credential } from '../../credentials/core/format.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { termsIn } from '../../credentials/query/prefilter.ts';
import type { CardFacts } from './cards.ts';
import { readStored, underCurrentRules } from './judging-rules.ts';
import { type CredentialRecord, titleOf } from './records.ts';

/** What lists, searches and queries need of a credential. Without these two, it has to be read. */
export interface Entry extends CardFacts {
  words?: string;
  terms?: string[];
}

/** These keep a page of the catalogue small, whatever one credential carries. */
const MAX_WORDS_LENGTH = 2000;
const MAX_TERMS = 100;

export function entryOf(stored: CredentialRecord, formats: FormatRegistry): Entry {
  const record = underCurrentRules(stored, formats);
  const { id, summary, checks, checkedAt, rulesVersion, triedAt, receivedAt, source } = record;
  const { content, claims } = readIfPossible(record, formats);
  const [words, terms] = [wordsOf(record, claims), termsIn(content)];
  return {
    id,
    summary,
    checks,
    checkedAt,
    rulesVersion,
    triedAt,
    receivedAt,
    source,
    display: record.display && { ...record.display, labels: [] },
    words: words.length > MAX_WORDS_LENGTH ? undefined : words,
    terms: terms.length > MAX_TERMS ? undefined : terms,
  };
}

/** What a search looks through. */
export function wordsOf(record: CredentialRecord, claims: Claim[]): string {
  const { summary, display } = record;
  return [
    titleOf(summary),
    display?.name,
    display?.issuerName,
    summary.issuer,
    summary.issuerName,
    ...summary.types,
    ...claims.map(({ value }) => asWords(value)),
  ]
    .join('\n')
    .toLowerCase();
}

export function lastAttemptOn({ checkedAt, triedAt = 0 }: Entry): number {
  return Math.max(checkedAt, triedAt);
}

export function readIfPossible(
  { encoded }: CredentialRecord,
  formats: FormatRegistry,
): Pick<Credential, 'content' | 'claims'> {
  const read = readStored(encoded, formats);
  return read.kind === 'unreadable' ? { content: {}, claims: [] } : read;
}
