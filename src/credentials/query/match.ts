import { type DcqlCredential, DcqlQuery as Dcql } from 'dcql';
import { messageOf, TesseraError } from '../../base/errors.ts';
import { isObject } from '../../base/json.ts';
import { type Path, select } from '../core/claims.ts';
import type { Credential } from '../core/format.ts';
import type { FormatRegistry } from '../core/registry.ts';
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

export function parseQuery(input: unknown, formats: FormatRegistry): DcqlQuery {
  const names = formatsIn(input);
  let query: DcqlQuery;
  try {
    const parsed = Dcql.parse(inLibraryTerms(input, formats) as Dcql.Input);
    Dcql.validate(parsed);
    query = parsed as DcqlQuery;
  } catch (cause) {
    const path = placeOf(cause);
    const problem = `${path ? `at "${path}", ` : ''}${messageOf(cause).slice(0, 200)}`;
    const message = `The query is not valid DCQL: ${problem}.`;
    throw new TesseraError('invalid-input', message, { ...(path && { path }), cause });
  }

  const { credentials } = query;
  if (credentials.length > MAX_QUERIES) throw tooMany(MAX_QUERIES, 'credentials');
  if (credentials.some(({ claims = [] }) => claims.length > MAX_CLAIMS)) {
    throw tooMany(MAX_CLAIMS, 'claims of one credential');
  }
  checkClaimNames(query);
  for (const [index, part] of credentials.entries()) part.format = names[index] ?? part.format;
  return query;
}

/** The formats that a query names, whether or not it is valid. */
export function formatsIn(query: unknown): string[] {
  const parts: unknown[] =
    isObject(query) && Array.isArray(query.credentials) ? query.credentials : [];
  return parts.flatMap((part) =>
    isObject(part) && typeof part.format === 'string' ? part.format : [],
  );
}

/** The library takes a format that DCQL does not define for a mistake. */
function inLibraryTerms(query: unknown, formats: FormatRegistry): unknown {
  if (!isObject(query) || !Array.isArray(query.credentials)) return query;
  const credentials = query.credentials.map((part: unknown) => {
    if (!isObject(part) || typeof part.format !== 'string') return part;
    return { ...part, format: formats.find(part.format)?.queriedAs ?? part.format };
  });
  return { ...query, credentials };
}

/** The library looks names up in plain objects, and crashes on one that every object inherits. */
function checkClaimNames({ credentials }: DcqlQuery): void {
  const name = credentials
    .flatMap(({ claims = [] }) => claims.flatMap(({ path }) => path))
    .find((step) => typeof step === 'string' && step in Object.prototype);
  if (typeof name !== 'string') return;
  throw new TesseraError('invalid-input', `A query cannot ask for a claim named "${name}".`);
}

function tooMany(limit: number, what: string): TesseraError {
  return new TesseraError('too-large', `A query may ask for at most ${limit} ${what}.`, { limit });
}

function placeOf(error: unknown): string | undefined {
  const { issues } = error as { issues?: { path?: { key: unknown }[] }[] };
  return issues?.[0]?.path?.map(({ key }) => String(key)).join('.');
}

export function matchCredential(
  query: CredentialQuery,
  credential: Credential,
  formats: FormatRegistry,
): Match | undefined {
  const format = formats.find(query.format);
  if (format?.id !== credential.summary.format) return undefined;

  const name = format.queriedAs ?? format.id;
  const described = {
    credential_format: name,
    cryptographic_holder_binding: credential.summary.holder !== undefined,
    ...format.toDcql(credential),
  } as DcqlCredential;
  const result = Dcql.query({ credentials: [{ ...query, format: name }] } as Dcql, [described]);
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
