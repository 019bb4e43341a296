import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { type JsonObject, jsonObjectSchema } from '../base/json.ts';
import { parseWith } from '../base/schema.ts';
import { type Jwk, publicJwkSchema } from '../crypto/jwk.ts';
import { type Did, didSchema } from './did.ts';

export const RELATIONSHIPS = [
  'authentication',
  'assertionMethod',
  'keyAgreement',
  'capabilityDelegation',
  'capabilityInvocation',
] as const;

export type Relationship = (typeof RELATIONSHIPS)[number];

/**
 * A public key in a DID document.
 *
 * @example
 * const key = (await resolver.resolve(did)).didDocument?.verificationMethod?.[0];
 * console.log(key?.id); // → did:iota:…#key-1
 */
export interface VerificationMethod {
  id: string;
  controller: string;
  type: string;
  publicKeyJwk?: Jwk;
  publicKeyMultibase?: string;
  publicKeyBase58?: string;
  [property: string]: unknown;
}

export type ServiceEndpoint = string | JsonObject | (string | JsonObject)[];

/**
 * A way to reach a DID's subject.
 *
 * @example
 * const site: Service = { id: '#site', type: 'LinkedDomains', serviceEndpoint: audience };
 */
export interface Service {
  id: string;
  type: string | string[];
  serviceEndpoint: ServiceEndpoint;
  [property: string]: unknown;
}

type RelationshipLists = Partial<Record<Relationship, (string | VerificationMethod)[]>>;

/**
 * The keys and services of a DID, as W3C DID Core defines them.
 *
 * @example
 * const { didDocument } = await resolver.resolve(did);
 * console.log(didDocument?.id === did); // → true
 */
export interface DidDocument extends RelationshipLists {
  id: Did;
  controller?: string | string[];
  alsoKnownAs?: string[];
  verificationMethod?: VerificationMethod[];
  service?: Service[];
  [property: string]: unknown;
}

/** What is published beside a document. What only resolution knows is in `LedgerPosition`. */
export interface DocumentMetadata {
  created?: string;
  updated?: string;
  deactivated?: boolean;
  [property: string]: unknown;
}

const methodSchema = v.looseObject({
  id: v.string(),
  controller: v.string(),
  type: v.string(),
  publicKeyJwk: v.exactOptional(publicJwkSchema),
  publicKeyMultibase: v.exactOptional(v.string()),
  publicKeyBase58: v.exactOptional(v.string()),
});

const oneOrMoreStrings = v.union([v.string(), v.array(v.string())]);
const endpointSchema = v.union([v.string(), jsonObjectSchema]);
const relationshipSchema = v.exactOptional(v.array(v.union([v.string(), methodSchema])));

const documentSchema: v.GenericSchema<DidDocument> = v.looseObject({
  id: didSchema,
  controller: v.exactOptional(oneOrMoreStrings),
  alsoKnownAs: v.exactOptional(v.array(v.string())),
  verificationMethod: v.exactOptional(v.array(methodSchema)),
  ...v.entriesFromList(RELATIONSHIPS, relationshipSchema),
  service: v.exactOptional(
    v.array(
      v.looseObject({
        id: v.string(),
        type: oneOrMoreStrings,
        serviceEndpoint: v.union([endpointSchema, v.array(endpointSchema)]),
      }),
    ),
  ),
});

export const metadataSchema: v.GenericSchema<DocumentMetadata> = v.looseObject({
  created: v.exactOptional(v.string()),
  updated: v.exactOptional(v.string()),
  deactivated: v.exactOptional(v.boolean()),
});

export function parseDocument(input: unknown): DidDocument {
  const document = parseWith(documentSchema, input, 'invalid-document', 'The DID document');

  // With two keys under one id, verifiers could disagree about which of them signs.
  const ids = methodsOf(document).map(({ id }) => absoluteId(document, id));
  if (new Set(ids).size < ids.length) {
    throw new TesseraError('invalid-document', 'The DID document has two keys with the same id.', {
      did: document.id,
    });
  }
  return document;
}

export function absoluteId(document: DidDocument, id: string): string {
  return id.startsWith('#') ? document.id + id : id;
}

/** The listed methods, and those embedded in a relationship. */
export function methodsOf(document: DidDocument): VerificationMethod[] {
  // Loops, because every verification comes here and `flatMap` is slow.
  const methods = [...(document.verificationMethod ?? [])];
  for (const relationship of RELATIONSHIPS) {
    for (const entry of document[relationship] ?? []) {
      if (typeof entry !== 'string') methods.push(entry);
    }
  }
  return methods;
}

export function idOfEntry(entry: string | { id: string }): string {
  return typeof entry === 'string' ? entry : entry.id;
}

export function relationshipsOf(document: DidDocument, method: VerificationMethod): Relationship[] {
  const id = absoluteId(document, method.id);
  return RELATIONSHIPS.filter((relationship) =>
    document[relationship]?.some((entry) => absoluteId(document, idOfEntry(entry)) === id),
  );
}

export function methodsFor(
  document: DidDocument,
  relationship: Relationship,
): VerificationMethod[] {
  const ids = new Set(document[relationship]?.map((it) => absoluteId(document, idOfEntry(it))));
  return methodsOf(document).filter(({ id }) => ids.has(absoluteId(document, id)));
}

export function withFragment<Entry extends { id: string }>(
  document: DidDocument,
  entries: Entry[],
  fragment: string,
): Entry | undefined {
  return entries.find(({ id }) => absoluteId(document, id) === `${document.id}#${fragment}`);
}
