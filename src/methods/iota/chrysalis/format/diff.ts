import { hasCode } from '../../../../base/errors.ts';
import { asList, isObject, type JsonObject, sameJson } from '../../../../base/json.ts';
import { RELATIONSHIPS } from '../../../../did/document.ts';
import { list, type Part, record, whole } from './diff-parts.ts';
import { type Content, METADATA_MEMBERS, METHOD_MEMBERS, SERVICE_MEMBERS } from './normal-form.ts';
import { signersOf } from './signers.ts';
import {
  asObject,
  asText,
  formatError,
  knownMembers,
  normalDid,
  normalDidUrl,
  normalUrl,
  withMembers,
} from './values.ts';

const methodFields = record([
  ['id', 'id', whole(METHOD_MEMBERS.id)],
  ['controller', 'controller', whole(normalDid)],
  ['type', 'type', whole(METHOD_MEMBERS.type)],
  ['publicKeyMultibase', 'PublicKeyMultibase', whole(asText)],
  ['publicKeyBase58', 'PublicKeyBase58', whole(asText)],
]);

/** The key travels inside `data`, where one encoding replaces the other. */
const method: Part = {
  normal(value) {
    const { data, PublicKeyMultibase, PublicKeyBase58, ...rest } = asObject(value);
    const change = asObject(methodFields.normal(rest));
    if (data === undefined || data === null) return change;

    const key = knownMembers(asObject(data), {
      PublicKeyMultibase: asText,
      PublicKeyBase58: asText,
    });
    if (Object.keys(key).length !== 1) throw formatError('A method has one key.');
    return { ...change, data: key };
  },
  diff(before, after) {
    const change = asObject(methodFields.diff(before, after));
    const { PublicKeyMultibase, PublicKeyBase58, ...rest } = change;
    if (PublicKeyMultibase) return { ...rest, data: { PublicKeyMultibase } };
    return PublicKeyBase58 ? { ...rest, data: { PublicKeyBase58 } } : rest;
  },
  merge(before, value) {
    const { data, ...change } = asObject(value);
    if (before === undefined) withMembers(asObject(value), 'id', 'controller', 'type', 'data');
    const key = isObject(data) && { PublicKeyMultibase: null, PublicKeyBase58: null, ...data };
    return methodFields.merge(before, { ...change, ...key });
  },
};

const embedded = (entry: unknown): unknown => (isObject(entry) ? entry : undefined);

/** A reference or an embedded method. A switch between the two sends the whole new value. */
const relationshipEntry: Part = {
  normal: (change) => (isObject(change) ? method.normal(change) : normalDidUrl(change)),
  diff: (before, after) => (isObject(after) ? method.diff(embedded(before), after) : after),
  merge: (before, change) => (isObject(change) ? method.merge(embedded(before), change) : change),
};

const serviceFields = record([
  ['id', 'id', whole(SERVICE_MEMBERS.id)],
  ['type', 'type_', whole(SERVICE_MEMBERS.type)],
  ['serviceEndpoint', 'service_endpoint', whole(SERVICE_MEMBERS.serviceEndpoint)],
]);

const service: Part = {
  ...serviceFields,
  merge: (before, change) =>
    withMembers(asObject(serviceFields.merge(before, change)), 'id', 'type', 'serviceEndpoint'),
};

const controllers = list(whole(normalDid));

const controller: Part = {
  ...controllers,
  merge(before, change) {
    // The library accepts a diff that sets the first controller, and leaves it out.
    if (before === undefined) return undefined;
    const merged = asList(controllers.merge(before, change));
    if (merged.length === 0) throw formatError('A diff cannot remove the last controller.');
    return merged.length === 1 ? merged[0] : merged;
  },
};

export const DOCUMENT_DIFF = record([
  ['id', 'id', whole(normalDid)],
  ['controller', 'controller', controller],
  ['alsoKnownAs', 'also_known_as', list(whole(normalUrl))],
  ['verificationMethod', 'verification_method', list(method)],
  ...RELATIONSHIPS.map((name): [string, string, Part] => [
    name,
    name.replace(/[A-Z]/, (capital) => `_${capital.toLowerCase()}`),
    list(relationshipEntry),
  ]),
  ['service', 'service', list(service)],
]);

const METADATA_DIFF = record([
  ['created', 'created', { ...whole(METADATA_MEMBERS.created), nullable: true }],
  ['updated', 'updated', { ...whole(METADATA_MEMBERS.updated), nullable: true }],
  ['previousMessageId', 'previous_message_id', whole(METADATA_MEMBERS.previousMessageId)],
]);

export function normalDiff(value: unknown): JsonObject {
  return knownMembers(asObject(value), { doc: DOCUMENT_DIFF.normal, meta: METADATA_DIFF.normal });
}

/** Takes a diff in normal form. Throws `invalid-update` for one that does not count. */
export function mergeDiff(before: Content, diff: JsonObject): Content {
  const after = {
    doc: diff.doc ? DOCUMENT_DIFF.merge(before.doc, diff.doc) : before.doc,
    meta: diff.meta ? METADATA_DIFF.merge(before.meta, diff.meta) : before.meta,
  } as Content;
  if (after.doc.id !== before.doc.id) throw formatError('A diff cannot change the DID.');
  if (!sameJson(signersOf(before.doc), signersOf(after.doc))) {
    throw formatError('A diff cannot change the keys that sign updates.');
  }
  return after;
}

/** Undefined when no diff is legal, or when a reader would not get `after` back from it. */
export function diffBetween(before: Content, after: Content): JsonObject | undefined {
  const diff: JsonObject = {};
  if (!sameJson(before.doc, after.doc)) diff.doc = DOCUMENT_DIFF.diff(before.doc, after.doc);
  if (!sameJson(before.meta, after.meta)) diff.meta = METADATA_DIFF.diff(before.meta, after.meta);
  try {
    const asRead = normalDiff(diff);
    return sameJson(asRead, diff) && sameJson(mergeDiff(before, asRead), after) ? diff : undefined;
  } catch (error) {
    if (hasCode(error, 'invalid-update')) return undefined;
    throw error;
  }
}
