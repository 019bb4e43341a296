import { humanize } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import type { Check } from '../../credentials/checks.ts';
import type { CredentialSummary, Encoded } from '../../credentials/format.ts';
import { digestOf } from '../../crypto/hash.ts';
import { canonicalJson } from '../../crypto/jcs.ts';
import { collection, type Records } from '../../vault/records.ts';

export interface CredentialRecord {
  id: string;
  /** Exactly as it was received. */
  encoded: Encoded;
  summary: CredentialSummary;
  checks: Check[];
  checkedAt: number;
  receivedAt: number;
  /** The origin of the site that handed it over. */
  source?: string;
}

export const CREDENTIALS = collection<CredentialRecord>('credentials');

/** The same credential always gets the same id, so storing it twice stores it once. */
export function credentialIdOf(encoded: Encoded): string {
  return digestOf(typeof encoded === 'string' ? encoded : canonicalJson(encoded));
}

export async function credentialById(records: Records, id: string): Promise<CredentialRecord> {
  const record = await records.get(CREDENTIALS, id);
  if (!record) throw new TesseraError('not-in-wallet', 'This credential is not in the wallet.');
  return record;
}

export function titleOf({ name, types }: Pick<CredentialSummary, 'name' | 'types'>): string {
  const type = types.findLast((candidate) => candidate !== 'VerifiableCredential');
  // Many types are URLs or URNs that end in a version.
  const lastWord = type?.split(/[#/:]/).findLast((part) => !/^v?[\d.]*$/.test(part));
  return name ?? humanize(lastWord?.replace(/(?<=.)Credential$/, '') ?? 'Credential');
}
