import { DAY } from '../../base/time.ts';
import { type Check, verdictOf } from '../../credentials/core/checks.ts';
import type { CredentialSummary } from '../../credentials/core/format.ts';
import { checkValidity } from '../../credentials/core/validity.ts';
import type { Obstacle } from './obstacles.ts';
import { type CredentialRecord, titleOf } from './records.ts';

export const STANDINGS = [
  'valid',
  'expiring',
  'expired',
  'not-yet-valid',
  'revoked',
  'suspended',
  'invalid',
  'unknown',
] as const;

export type Standing = (typeof STANDINGS)[number];

export type CardFacts = Omit<CredentialRecord, 'encoded' | 'copies' | 'site'>;

/** A credential as a list shows it. */
export interface CredentialCard extends CredentialSummary {
  id: string;
  title: string;
  standing: Standing;
  checkedAt: number;
  receivedAt: number;
  source?: string;
  colours?: { background?: string; text?: string };
  /** Set on the cards of a listing or a detail that the wallet cannot present. */
  obstacle?: Obstacle;
}

const EXPIRING_WITHIN = 30 * DAY;

export function cardOf(record: CardFacts, now: number): CredentialCard {
  const { id, checkedAt, receivedAt, source, display } = record;
  const summary = {
    ...record.summary,
    name: display?.name ?? record.summary.name,
    issuerName: display?.issuerName ?? record.summary.issuerName,
  };
  const colours = display && { background: display.background, text: display.text };
  const standing = standingOf(summary, currentChecks(record, now), now);
  return {
    ...summary,
    id,
    title: titleOf(summary),
    standing,
    checkedAt,
    receivedAt,
    source,
    colours,
  };
}

/** The stored checks, but for validity, which time alone can change. */
export function currentChecks(
  { checks, summary }: Pick<CredentialRecord, 'checks' | 'summary'>,
  now: number,
): Check[] {
  return checks.map((check) => (check.name === 'validity' ? checkValidity(summary, now) : check));
}

function standingOf(summary: CredentialSummary, checks: Check[], now: number): Standing {
  const { validFrom = -Infinity, validUntil = Infinity } = summary;
  const statuses = checks.map(({ status }) => status);
  if (statuses.includes('revoked')) return 'revoked';
  if (statuses.includes('suspended')) return 'suspended';

  const failed = checks.find(({ outcome }) => outcome === 'invalid');
  if (failed?.name === 'validity') return now < validFrom ? 'not-yet-valid' : 'expired';

  const verdict = verdictOf(checks);
  return verdict === 'valid' && validUntil - now < EXPIRING_WITHIN ? 'expiring' : verdict;
}

export function isPresentable({ standing }: CredentialCard): boolean {
  return standing === 'valid' || standing === 'expiring' || standing === 'unknown';
}
