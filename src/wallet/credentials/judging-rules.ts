/** A stored verdict or summary counts only under the rules that gave it. */
import { hasCode } from '../../base/errors.ts';
import type { Check } from '../../credentials/core/checks.ts';
import type { Credential, Encoded } from '../../credentials/core/format.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { checkValidity } from '../../credentials/core/validity.ts';
import type { CredentialRecord } from './records.ts';

/**
 * Raise this with any change to how a credential is read or verified. The catalogue is then made
 * again, and no stored credential is valid or offered to a site until it has been judged again.
 */
export const RULES_VERSION = 2;

const NOT_JUDGED_YET: Check = {
  name: 'status',
  outcome: 'unknown',
  reason:
    'Tessera has become stricter since the credential was last checked. Sites are not offered it until it has been checked again, which may need its issuer to be reachable.',
};

export function isOutdated({ rulesVersion }: Pick<CredentialRecord, 'rulesVersion'>): boolean {
  return rulesVersion !== RULES_VERSION;
}

/** One that no longer parses stays in the wallet, so that it can be exported or deleted. */
export function readStored(
  encoded: Encoded,
  formats: FormatRegistry,
): Credential | { kind: 'unreadable'; check: Check } {
  try {
    return formats.parseCredential(encoded);
  } catch (error) {
    if (!hasCode(error, 'invalid-credential', 'unsupported', 'too-large')) throw error;
    return {
      kind: 'unreadable',
      check: { name: 'format', outcome: 'invalid', reason: error.message },
    };
  }
}

/** All that can be said of a record without verifying it. What spoke against it still does. */
export function underCurrentRules(
  record: CredentialRecord,
  formats: FormatRegistry,
): CredentialRecord {
  if (!isOutdated(record)) return record;
  const read = readStored(record.encoded, formats);
  if (read.kind === 'unreadable') {
    return { ...record, checks: [read.check], rulesVersion: RULES_VERSION };
  }

  const { summary } = read;
  const failed = record.checks.filter((it) => it.outcome === 'invalid' && it.name !== 'validity');
  const checks = [...failed, checkValidity(summary, record.checkedAt), NOT_JUDGED_YET];
  return { ...record, summary, checks };
}
