import { humanize } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import type { Check } from '../../credentials/core/checks.ts';
import type { Claim } from '../../credentials/core/claims.ts';
import type { Credential, CredentialSummary, Encoded } from '../../credentials/core/format.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { digestOf } from '../../crypto/hash.ts';
import { canonicalJson } from '../../crypto/jcs.ts';
import type { Display } from '../../openid/issuance/types.ts';
import { collection, type Records } from '../../vault/records.ts';
import type { Copy } from './copies.ts';

export interface CredentialRecord {
  id: string;
  /** Exactly as it was received. */
  encoded: Encoded;
  summary: CredentialSummary;
  checks: Check[];
  checkedAt: number;
  /** The `RULES_VERSION` that gave the summary and the checks. Release 0.1.0 stored none. */
  rulesVersion?: number;
  /** When it could last not be judged by the current rules. */
  triedAt?: number;
  receivedAt: number;
  /** The origin of the site that handed it over. */
  source?: string;
  /** The site on which it was offered, where that is not its source. */
  site?: string;
  display?: Display;
  /** Of a batch, all of them. Also there once it has been presented, to remember to whom. */
  copies?: Copy[];
}

export const CREDENTIALS = collection<CredentialRecord>('credentials');

/** The same credential always gets the same id, so storing it twice stores it once. */
export function credentialIdOf(encoded: Encoded): string {
  return digestOf(typeof encoded === 'string' ? encoded : canonicalJson(encoded));
}

export async function credentialById(records: Records, id: string): Promise<CredentialRecord> {
  const record = await records.get(CREDENTIALS, id);
  if (!record) throw new TesseraError('not-in-wallet', 'The credential is not in the wallet.');
  return record;
}

/** The credential, with the issuer's labels on its claims. */
export function readRecord(
  { encoded, display }: Pick<CredentialRecord, 'encoded' | 'display'>,
  formats: FormatRegistry,
): Credential {
  const credential = formats.parseCredential(encoded);
  const labelFor = ({ path }: Claim): string | undefined =>
    display?.labels.find(
      (it) =>
        it.path.length === path.length &&
        it.path.every((step, index) => step === null || step === path[index]),
    )?.label;
  for (const claim of credential.claims) claim.label = labelFor(claim);
  return credential;
}

export function titleFor({ summary, display }: CredentialRecord): string {
  return display?.name ?? titleOf(summary);
}

export function titleOf({ name, types }: Pick<CredentialSummary, 'name' | 'types'>): string {
  const type = types.findLast((candidate) => candidate !== 'VerifiableCredential');
  // Many types are URLs or URNs that end in a version.
  const lastWord = type?.split(/[#/:]/).findLast((part) => !/^v?[\d.]*$/.test(part));
  return name ?? humanize(lastWord?.replace(/(?<=.)Credential$/, '') ?? 'Credential');
}
