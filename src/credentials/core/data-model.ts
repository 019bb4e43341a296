import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { asList, isObject, type JsonObject, jsonObjectSchema } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { parseWith } from '../../base/schema.ts';
import { toTimestamp } from '../../base/time.ts';
import { didIn, partyNamedBy } from '../../did/did.ts';
import { invalidCredential } from './checks.ts';
import { leavesOf } from './claims.ts';
import { conditionsOfDocument } from './conditions.ts';
import type {
  Credential,
  CredentialFormat,
  CredentialSummary,
  Encoded,
  IssueRequest,
} from './format.ts';

// The W3C data model, which several formats carry.

export const CONTEXT_V1 = 'https://www.w3.org/2018/credentials/v1';
export const CONTEXT_V2 = 'https://www.w3.org/ns/credentials/v2';

/** Verifiers may write this type as the IRI that it expands to. */
export const EXPANDED_BASE_TYPE = 'https://www.w3.org/2018/credentials#VerifiableCredential';

const MAX_PRESENTED_CREDENTIALS = 100;

/** What those formats have in common. */
export const W3C_FORMAT: Pick<CredentialFormat, 'bindings' | 'typesSought' | 'toDcql'> = {
  // A W3C credential names its holder by a DID, and has no place for a bare key.
  bindings: ['did:key', 'did:jwk', 'jwk'],
  typesSought: ({ type_values: sets }: { type_values?: string[][] }) =>
    sets?.map((set) => set.filter((type) => type !== EXPANDED_BASE_TYPE)),
  toDcql: ({ summary, content }) => ({
    type: [...summary.types, EXPANDED_BASE_TYPE],
    claims: content,
  }),
};

function oneOrMore<T>(item: v.GenericSchema<T>): v.GenericSchema<T | T[]> {
  return v.union([item, v.array(item)]);
}

const textOrObject = v.union([v.string(), jsonObjectSchema]);
const party = v.union([v.string(), v.looseObject({ id: v.string() })]);
const subject = v.pipe(
  jsonObjectSchema,
  v.check(({ id }) => id === undefined || typeof id === 'string', 'Expected a text as "id"'),
);

const baseEntries = { '@context': oneOrMore(textOrObject), type: oneOrMore(v.string()) };

const credentialSchema = v.looseObject({
  ...baseEntries,
  issuer: party,
  credentialSubject: oneOrMore(subject),
  credentialStatus: v.nullish(oneOrMore(jsonObjectSchema)),
});

const presentationSchema = v.looseObject({
  ...baseEntries,
  holder: v.nullish(party),
  verifiableCredential: v.nullish(oneOrMore(textOrObject)),
});

function idOf(party: unknown): string | undefined {
  const id = isObject(party) ? party.id : party;
  return typeof id === 'string' ? id : undefined;
}

/** Of an issuer or a holder. */
function signerIdOf(party: unknown): string | undefined {
  const id = idOf(party);
  return id === undefined ? undefined : partyNamedBy(id);
}

/** Whether a token or an embedded proof secures the document makes no difference. */
export function kindOfDocument({ type }: JsonObject): 'credential' | 'presentation' {
  const types = asList(type);
  if (!types.includes('VerifiablePresentation')) return 'credential';
  if (!types.includes('VerifiableCredential')) return 'presentation';
  throw invalidCredential('The document\'s "type" makes it both a credential and a presentation.');
}

/** An unsigned credential in data model 2.0, or in 1.1, which names the dates differently. */
export function buildCredential(request: IssueRequest, context: string): JsonObject {
  const { issuer, issuerName, id, type, subject, claims, now, validUntil, status } = request;
  if ('id' in claims) {
    const message = 'A claim cannot be named "id": that is the subject.';
    throw new TesseraError('invalid-input', message, { path: 'claims.id' });
  }
  const [start, end] =
    context === CONTEXT_V1 ? ['issuanceDate', 'expirationDate'] : ['validFrom', 'validUntil'];
  return {
    '@context': [context],
    id,
    type: unique(['VerifiableCredential', type]),
    issuer: issuerName === undefined ? issuer.did : { id: issuer.did, name: issuerName },
    [start]: toTimestamp(now),
    ...(validUntil !== undefined && { [end]: toTimestamp(validUntil) }),
    credentialSubject: { id: subject, ...claims },
    ...(status && { credentialStatus: status }),
  };
}

export type Described = Pick<Credential, 'content' | 'claims' | 'status' | 'revealedBy'> & {
  summary: Omit<CredentialSummary, 'format'>;
};

export function describeCredential(content: JsonObject): Described {
  const credential = parseWith(credentialSchema, content, 'invalid-credential', 'The credential');
  checkBase(credential, 'VerifiableCredential');

  const subjects = asList(credential.credentialSubject);
  if (subjects.length === 0) throw invalidCredential('The credential has no subject.');
  const subjectId = idOf(subjects[0]);
  const claims = leavesOf(credential.credentialSubject, ['credentialSubject']).filter(
    ({ path }) => !(path.length === 2 && path[1] === 'id') && path.length > 1,
  );

  const { validFrom, validUntil, status } = conditionsOfDocument(content);
  const summary = {
    types: asList(credential.type),
    name: textOf(content.name),
    issuer: signerIdOf(credential.issuer) ?? '',
    issuerName: isObject(content.issuer) ? textOf(content.issuer.name) : undefined,
    subject: subjectId,
    holder: didIn(subjectId),
    validFrom,
    validUntil,
  };
  return { summary, content, claims, status, revealedBy: () => claims };
}

export function describePresentation(content: unknown): {
  holder?: string;
  credentials: Encoded[];
} {
  const what = 'The presentation';
  const presentation = parseWith(presentationSchema, content, 'invalid-credential', what);
  checkBase(presentation, 'VerifiablePresentation');

  const credentials = asList(presentation.verifiableCredential);
  if (credentials.length > MAX_PRESENTED_CREDENTIALS) {
    throw invalidCredential(`${what} has more than ${MAX_PRESENTED_CREDENTIALS} credentials.`, {
      limit: MAX_PRESENTED_CREDENTIALS,
      actual: credentials.length,
    });
  }
  return { holder: signerIdOf(presentation.holder), credentials: credentials.map(outOfEnvelope) };
}

const ENVELOPE_TYPE = 'EnvelopedVerifiableCredential';

/** Data model 2.0 carries a token as a `data:` URL. */
export function inEnvelope(token: string, mediaType: string): JsonObject {
  return { '@context': CONTEXT_V2, type: ENVELOPE_TYPE, id: `data:${mediaType},${token}` };
}

function outOfEnvelope(entry: Encoded): Encoded {
  if (typeof entry === 'string' || !asList(entry.type).includes(ENVELOPE_TYPE)) return entry;
  const [, token] = /^data:[^,]*,(.+)$/.exec(idOf(entry) ?? '') ?? [];
  if (!token) throw invalidCredential('An enveloped credential has no "data:" URL.');
  return token;
}

function checkBase(document: { '@context': unknown; type: string | string[] }, type: string): void {
  const [context] = asList(document['@context']);
  if (context !== CONTEXT_V1 && context !== CONTEXT_V2) {
    throw invalidCredential(
      `The document's first "@context" is not that of verifiable credentials.`,
      { path: '@context' },
    );
  }
  if (!asList(document.type).includes(type)) {
    throw invalidCredential(`The document's "type" does not include ${type}.`, { path: 'type' });
  }
}

/** A plain text, or the first of a list of texts in several languages. */
function textOf(value: unknown): string | undefined {
  const [first] = asList(value);
  const text = isObject(first) ? first['@value'] : first;
  return typeof text === 'string' ? text.slice(0, 200) : undefined;
}
