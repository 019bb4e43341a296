import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { asList, type JsonObject } from '../../base/json.ts';
import { parseWith } from '../../base/schema.ts';
import { toTimestamp } from '../../base/time.ts';
import { concatBytes, jsonFromBytes, toUtf8 } from '../../crypto/encoding.ts';
import { type Did, didIn, PLACEHOLDER_DID } from '../../did/did.ts';
import {
  type DidDocument,
  type DocumentMetadata,
  metadataSchema,
  parseDocument,
  RELATIONSHIPS,
  type VerificationMethod,
} from '../../did/document.ts';
import { matchIotaDid } from './iota-did.ts';

export interface Published {
  document: DidDocument;
  metadata: DocumentMetadata;
}

// "DID", version 1, JSON encoding. A 16-bit length follows.
const MARKER = [0x44, 0x49, 0x44];
const VERSION = 1;
const JSON_ENCODING = 0;
const HEADER_LENGTH = 7;

// The orders in which the official library writes. Other members follow, sorted.
const DOCUMENT_ORDER = [
  'id',
  'controller',
  'alsoKnownAs',
  'verificationMethod',
  ...RELATIONSHIPS,
  'service',
];
const METHOD_ORDER = ['id', 'controller', 'type', 'publicKeyJwk', 'publicKeyMultibase'];
const JWK_ORDER = ['kty', 'use', 'key_ops', 'alg', 'kid', 'crv', 'x', 'y', 'n', 'e'];
const SERVICE_ORDER = ['id', 'type', 'serviceEndpoint'];
const METADATA_ORDER = ['created', 'updated', 'deactivated'];

const envelopeSchema = v.object({ doc: v.unknown(), meta: metadataSchema });

export function packDocument({ document, metadata }: Published, maxBytes: number): Uint8Array {
  const foreign = asList(document.controller).find(
    (controller) => controller !== document.id && !matchIotaDid(controller),
  );
  if (foreign) {
    throw new TesseraError(
      'invalid-update',
      "IOTA's own library cannot read a document whose controller is not a did:iota.",
      { path: 'controller' },
    );
  }

  const doc = ordered(replaceDid(document, document.id, PLACEHOLDER_DID), DOCUMENT_ORDER);
  const json = toUtf8(JSON.stringify({ doc, meta: ordered(metadata, METADATA_ORDER) }));
  const size = HEADER_LENGTH + json.length;
  if (size > maxBytes) {
    throw new TesseraError(
      'too-large',
      `The document would take ${size} bytes, and this ledger allows ${maxBytes}.`,
      { limit: maxBytes, actual: size },
    );
  }
  const length = [json.length & 0xff, json.length >> 8];
  return concatBytes(Uint8Array.of(...MARKER, VERSION, JSON_ENCODING, ...length), json);
}

/** The metadata of the version that follows one with `previous`. */
export function metadataAfter(previous: DocumentMetadata, now: number): DocumentMetadata {
  const { deactivated, ...kept } = previous;
  return { created: toTimestamp(now), ...kept, updated: toTimestamp(now) };
}

export function isPackedDocument(bytes: Uint8Array): boolean {
  return MARKER.every((byte, index) => bytes[index] === byte);
}

export function unpackDocument(bytes: Uint8Array, did: Did): Published {
  const invalid = (problem: string): TesseraError =>
    new TesseraError('invalid-document', `What is published for this DID ${problem}.`, { did });

  if (!isPackedDocument(bytes) || bytes.length < HEADER_LENGTH) {
    throw invalid('is not a DID document');
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  if (header.getUint8(3) !== VERSION) throw invalid(`has the unknown version ${bytes[3] ?? ''}`);
  if (header.getUint8(4) !== JSON_ENCODING) throw invalid('has an unknown encoding');
  const end = HEADER_LENGTH + header.getUint16(5, true);
  if (bytes.length < end) throw invalid('is cut short');

  const what = 'The published document';
  const json = jsonFromBytes(bytes.subarray(HEADER_LENGTH, end), 'invalid-document', what);
  const { doc, meta } = parseWith(envelopeSchema, json, 'invalid-document', what);
  const document = replaceDid(parseDocument(doc), PLACEHOLDER_DID, did);
  if (document.id !== did) throw invalid('claims to be the document of another DID');
  return { document, metadata: meta };
}

/** Replaces a DID in the places that hold identifiers. In free text, such as endpoints, it stays. */
export function replaceDid(document: DidDocument, from: Did, to: Did): DidDocument {
  const rename = (id: string): string => (didIn(id) === from ? to + id.slice(from.length) : id);
  const renameMethod = ({ publicKeyJwk, ...method }: VerificationMethod): VerificationMethod =>
    ordered(
      {
        ...method,
        id: rename(method.id),
        controller: rename(method.controller),
        ...(publicKeyJwk && { publicKeyJwk: ordered(publicKeyJwk, JWK_ORDER) }),
      },
      METHOD_ORDER,
    );

  const { controller, verificationMethod, service } = document;
  const result = { ...document, id: rename(document.id) as Did };
  if (controller) {
    result.controller = Array.isArray(controller) ? controller.map(rename) : rename(controller);
  }
  if (verificationMethod) result.verificationMethod = verificationMethod.map(renameMethod);
  if (service) {
    result.service = service.map((it) => ordered({ ...it, id: rename(it.id) }, SERVICE_ORDER));
  }
  for (const relationship of RELATIONSHIPS.filter((name) => document[name])) {
    result[relationship] = document[relationship]?.map((entry) =>
      typeof entry === 'string' ? rename(entry) : renameMethod(entry),
    );
  }
  return result;
}

function ordered<T extends JsonObject>(object: T, first: string[]): T {
  const rest = Object.keys(object).filter((name) => !first.includes(name));
  const names = [...first.filter((name) => name in object), ...rest.sort()];
  return Object.fromEntries(names.map((name) => [name, object[name]])) as T;
}
