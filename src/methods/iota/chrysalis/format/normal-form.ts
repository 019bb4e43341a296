import { isObject, type JsonObject } from '../../../../base/json.ts';
import {
  type DidDocument,
  type DocumentMetadata,
  RELATIONSHIPS,
  type Service,
  type ServiceEndpoint,
  type VerificationMethod,
} from '../../../../did/document.ts';
import {
  allMembers,
  asArray,
  asObject,
  asText,
  formatError,
  knownMembers,
  normalDid,
  normalDidUrl,
  type Normalizer,
  normalMessageId,
  normalTimestamp,
  normalUrl,
  withMembers,
  withoutRepeats,
} from './values.ts';

/** What an integration message signs, and what a diff changes. */
export interface Content {
  doc: DidDocument;
  meta: DocumentMetadata;
}

export interface Proof extends JsonObject {
  verificationMethod: string;
  signatureValue: string;
  expires?: string;
}

export const METHOD_TYPES = {
  Ed25519: 'Ed25519VerificationKey2018',
  X25519: 'X25519KeyAgreementKey2019',
};

// Each table is in the order in which the library writes.

export const METHOD_MEMBERS = {
  id: normalEntryId,
  controller: normalDid,
  type: normalMethodType,
  publicKeyMultibase: asText,
  publicKeyBase58: asText,
};

export const SERVICE_MEMBERS = {
  id: normalEntryId,
  type: normalServiceType,
  serviceEndpoint: normalEndpoint,
};

const DOCUMENT_MEMBERS: Record<string, Normalizer> = {
  id: normalDid,
  controller: (value) => (Array.isArray(value) ? listOf(normalDid)(value) : normalDid(value)),
  alsoKnownAs: listOf(normalUrl),
  verificationMethod: listOf(normalMethod),
  ...Object.fromEntries(RELATIONSHIPS.map((name) => [name, listOf(normalRelationshipEntry)])),
  service: listOf(normalService),
};

export const METADATA_MEMBERS = {
  created: normalTimestamp,
  updated: normalTimestamp,
  previousMessageId: normalMessageId,
};

const PROOF_MEMBERS = {
  type: asText,
  verificationMethod: asText,
  signatureValue: asText,
  created: normalTimestamp,
  expires: normalTimestamp,
  challenge: asText,
  domain: asText,
  proofPurpose: normalPurpose,
};

export function normalDocument(value: unknown): DidDocument {
  return withMembers(allMembers(asObject(value), DOCUMENT_MEMBERS), 'id') as DidDocument;
}

export function normalMetadata(value: unknown): DocumentMetadata {
  return allMembers(asObject(value), METADATA_MEMBERS);
}

export function normalProof(value: unknown): Proof {
  const proof = knownMembers(asObject(value), PROOF_MEMBERS);
  return withMembers(proof, 'type', 'verificationMethod', 'signatureValue') as Proof;
}

function normalMethod(value: unknown): VerificationMethod {
  const method = allMembers(asObject(value), METHOD_MEMBERS);
  if ((method.publicKeyMultibase ?? method.publicKeyBase58) === undefined) {
    throw formatError('A key on the Tangle must be in publicKeyMultibase or publicKeyBase58.');
  }
  return withMembers(method, 'id', 'controller', 'type') as VerificationMethod;
}

function normalService(value: unknown): Service {
  const service = allMembers(asObject(value), SERVICE_MEMBERS);
  return withMembers(service, 'id', 'type', 'serviceEndpoint') as Service;
}

function normalRelationshipEntry(value: unknown): string | VerificationMethod {
  return typeof value === 'string' ? normalDidUrl(value) : normalMethod(value);
}

function normalEntryId(value: unknown): string {
  const id = normalDidUrl(value);
  if (!/#./.test(id)) throw formatError(`"${id}" needs a name after "#".`);
  return id;
}

function normalMethodType(value: unknown): string {
  const type = asText(value);
  if (type === METHOD_TYPES.Ed25519 || type === METHOD_TYPES.X25519) return type;
  throw formatError(`A Tangle document cannot hold a key of type ${type}.`);
}

function normalServiceType(value: unknown): string {
  if (typeof value === 'string') return value;
  throw formatError('A service on the Tangle has exactly one type.');
}

function normalEndpoint(value: unknown): ServiceEndpoint {
  if (typeof value === 'string') return normalUrl(value);
  if (!isObject(value)) return normalUrls(value);
  return Object.fromEntries(Object.entries(value).map(([name, urls]) => [name, normalUrls(urls)]));
}

function normalUrls(value: unknown): string[] {
  if (Array.isArray(value) && value.every((url) => typeof url === 'string')) {
    return withoutRepeats(value.map(normalUrl));
  }
  throw formatError(
    'A service on the Tangle has an address, a list of them, or named lists of them.',
  );
}

function normalPurpose(value: unknown): string {
  if (value === 'assertionMethod' || value === 'authentication') return value;
  throw formatError('The purpose of a proof is assertionMethod or authentication.');
}

/** An empty list is left out. */
function listOf<T extends string | { id: string }>(entry: Normalizer<T>): Normalizer {
  return (value) => {
    const entries = withoutRepeats(asArray(value).map(entry));
    return entries.length > 0 ? entries : undefined;
  };
}
