import { type DcqlCredential, DcqlQuery as Dcql } from 'dcql';
import { messageOf, TesseraError } from '../../base/errors.ts';
import { type Path, select } from '../core/claims.ts';
import type { Credential } from '../core/format.ts';
import { EXPANDED_BASE_TYPE, formatSought } from './prefilter.ts';
import type { ClaimQuery, CredentialQuery, DcqlQuery } from './types.ts';

const MAX_QUERIES = 32;
const MAX_CLAIMS = 128;

/** A credential that answers one part of a query. */
export interface Match {
  /** For each claim that was asked for, where it is. Empty for one that the credential lacks. */
  claims: Path[][];
  /** The sets of claims, by position, of which the verifier needs one. Most wanted first. */
  claimSets: number[][];
}

export function parseQuery(input: unknown): DcqlQuery {
  let query: Dcql;
  try {
    query = Dcql.parse(input as Dcql.Input);
    Dcql.validate(query);
  } catch (cause) {
    const problem = `${placeOf(cause)}${messageOf(cause).slice(0, 200)}`;
    throw new TesseraError('invalid-input', `The query is not valid DCQL: ${problem}.`, { cause });
  }

  const { credentials } = query;
  if (credentials.length > MAX_QUERIES) throw tooMany(`${MAX_QUERIES} credentials`);
  if (credentials.some(({ claims = [] }) => claims.length > MAX_CLAIMS)) {
    throw tooMany(`${MAX_CLAIMS} claims of one credential`);
  }
  checkClaimNames(query as DcqlQuery);
  return query as DcqlQuery;
}

/** The library looks names up in plain objects, and crashes on one that every object inherits. */
function checkClaimNames({ credentials }: DcqlQuery): void {
  const name = credentials
    .flatMap(({ claims = [] }) => claims.flatMap(({ path }) => path))
    .find((step) => typeof step === 'string' && step in Object.prototype);
  if (typeof name !== 'string') return;
  throw new TesseraError('invalid-input', `A query cannot ask for a claim named "${name}".`);
}

function tooMany(limit: string): TesseraError {
  return new TesseraError('too-large', `A query may ask for at most ${limit}.`);
}

function placeOf(error: unknown): string {
  const { issues } = error as { issues?: { path?: { key: unknown }[] }[] };
  const path = issues?.[0]?.path?.map(({ key }) => String(key)).join('.');
  return path ? `at "${path}", ` : '';
}

export function matchCredential(query: CredentialQuery, credential: Credential): Match | undefined {
  const format = formatSought(query);
  if (format !== credential.summary.format) return undefined;

  const single = { credentials: [{ ...query, format }] } as Dcql;
  const result = Dcql.query(single, [asDcqlCredential(credential)]);
  const [valid] = result.credential_matches[query.id]?.valid_credentials ?? [];
  if (!valid) return undefined;

  const claims = (query.claims ?? []).map((claim) => locate(claim, credential));
  // The library takes an empty array for one that has the items asked for.
  const claimSets = valid.claims.valid_claim_sets
    .map((set) => set.valid_claim_indexes ?? [])
    .filter((set) => set.every((index) => claims[index]?.length));
  return claimSets.length > 0 ? { claims, claimSets } : undefined;
}

function locate({ path, values }: ClaimQuery, credential: Credential): Path[] {
  return select(credential.content, path)
    .filter(({ value }) => !values || values.some((wanted) => wanted === value))
    .map((claim) => claim.path);
}

function asDcqlCredential({ summary, content }: Credential): DcqlCredential {
  return {
    credential_format: summary.format,
    type: [...summary.types, EXPANDED_BASE_TYPE],
    vct: summary.types[0] ?? '',
    claims: content,
    cryptographic_holder_binding: summary.holder !== undefined,
  } as DcqlCredential;
}
