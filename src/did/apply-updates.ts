import { TesseraError } from '../base/errors.ts';
import { parseUrl } from '../base/http.ts';
import { unique } from '../base/lists.ts';
import { CURVES } from '../crypto/curves.ts';
import { bareJwk, curveOf, type Jwk, jwkToRaw, thumbprintOf } from '../crypto/jwk.ts';
import { isDid } from './did.ts';
import {
  absoluteId,
  type DidDocument,
  idOfEntry,
  methodsOf,
  type Relationship,
  RELATIONSHIPS,
  relationshipsOf,
  type VerificationMethod,
  withFragment,
} from './document.ts';
import { readablePublicKeyOf } from './method-key.ts';
import type { EndpointInput, Update, UpdateOf } from './update.ts';

/** Applies updates in order and refuses the first that makes no sense. The input is not changed. */
export function applyUpdates(document: DidDocument, updates: Update[]): DidDocument {
  return updates.reduce((current, update) => withoutEmptyLists(apply(current, update)), document);
}

function apply(document: DidDocument, update: Update): DidDocument {
  switch (update.kind) {
    case 'createMethod':
      return createMethod(document, update);
    case 'deleteMethod':
      return deleteMethod(document, existingMethod(document, update.fragment));
    case 'attachRelationships':
      return attach(document, existingMethod(document, update.fragment), update.relationships);
    case 'detachRelationships':
      return detach(document, existingMethod(document, update.fragment), update.relationships);
    case 'createService':
      return createService(document, update);
    case 'deleteService':
      return deleteService(document, update.fragment);
    case 'setController':
      return setController(document, unique(update.controllers));
    case 'setAlsoKnownAs':
      return { ...document, alsoKnownAs: unique(update.alsoKnownAs.map(normalUrl)) };
  }
}

function createMethod(document: DidDocument, update: UpdateOf<'createMethod'>): DidDocument {
  const method = {
    id: unusedId(document, update.fragment),
    controller: document.id,
    type: 'JsonWebKey2020',
    publicKeyJwk: publishedJwk(update.publicKeyJwk, update.salt),
  };
  const verificationMethod = [...(document.verificationMethod ?? []), method];
  return attach({ ...document, verificationMethod }, method, update.relationships);
}

// IOTA's library gives each key an `alg` and a `kid`, and signs only with such keys.
function publishedJwk(jwk: Jwk, salt?: string): Jwk {
  jwkToRaw(jwk);
  const { alg } = CURVES[curveOf(jwk)];
  return { ...bareJwk(jwk), ...(alg && { alg }), kid: salt ?? thumbprintOf(jwk) };
}

function deleteMethod(document: DidDocument, method: VerificationMethod): DidDocument {
  return {
    ...withoutEntries(document, method, RELATIONSHIPS),
    verificationMethod: (document.verificationMethod ?? []).filter((other) => other !== method),
  };
}

function attach(
  document: DidDocument,
  method: VerificationMethod,
  relationships: Relationship[],
): DidDocument {
  const result = { ...document };
  for (const relationship of relationships) {
    if (relationshipsOf(result, method).includes(relationship)) continue;
    checkListed(document, method);
    checkSuited(method, relationship);
    result[relationship] = [...(result[relationship] ?? []), method.id];
  }
  return result;
}

function detach(
  document: DidDocument,
  method: VerificationMethod,
  relationships: Relationship[],
): DidDocument {
  checkListed(document, method);
  return withoutEntries(document, method, relationships);
}

function withoutEntries(
  document: DidDocument,
  method: VerificationMethod,
  relationships: readonly Relationship[],
): DidDocument {
  const result = { ...document };
  for (const relationship of relationships) {
    result[relationship] = (document[relationship] ?? []).filter(
      (entry) => absoluteId(document, idOfEntry(entry)) !== absoluteId(document, method.id),
    );
  }
  return result;
}

function checkListed(document: DidDocument, method: VerificationMethod): void {
  if (!document.verificationMethod?.includes(method)) {
    throw invalid(
      'The key is embedded in its one use, which cannot change. Add a new key.',
      method.id,
    );
  }
}

function checkSuited(method: VerificationMethod, relationship: Relationship): void {
  const curve = readablePublicKeyOf(method)?.crv;
  if (curve === 'X25519' && relationship !== 'keyAgreement') {
    throw invalid('An X25519 key cannot sign. It serves only for encryption (key agreement).');
  }
  if (curve === 'Ed25519' && relationship === 'keyAgreement') {
    throw invalid('An Ed25519 key only signs. For encryption (key agreement), use X25519.');
  }
}

function createService(document: DidDocument, update: UpdateOf<'createService'>): DidDocument {
  if (update.type.trim() === '') throw invalid('A service needs a type.');
  const service = {
    id: unusedId(document, update.fragment),
    type: update.type,
    serviceEndpoint: normalEndpoint(update.serviceEndpoint),
  };
  return { ...document, service: [...(document.service ?? []), service] };
}

function deleteService(document: DidDocument, fragment: string): DidDocument {
  const services = document.service ?? [];
  const service = withFragment(document, services, fragment);
  if (!service) throw invalid(`There is no service named "${fragment}".`, fragment);
  return { ...document, service: services.filter((other) => other !== service) };
}

function setController(document: DidDocument, controllers: string[]): DidDocument {
  const wrong = controllers.find((controller): boolean => !isDid(controller));
  if (wrong !== undefined) throw invalid(`"${wrong}" is not a DID.`);
  return { ...document, controller: controllers.length === 1 ? controllers[0] : controllers };
}

function existingMethod(document: DidDocument, fragment: string): VerificationMethod {
  const method = withFragment(document, methodsOf(document), fragment);
  if (!method) throw invalid(`There is no key named "${fragment}".`, fragment);
  return method;
}

function unusedId(document: DidDocument, fragment: string): string {
  if (!/^[\w.~-]+$/.test(fragment)) {
    throw invalid('A name may have only letters (a to z), digits and . _ ~ -');
  }
  if (withFragment(document, [...methodsOf(document), ...(document.service ?? [])], fragment)) {
    throw invalid(`The name "${fragment}" is already taken by another key or service.`, fragment);
  }
  return `${document.id}#${fragment}`;
}

function normalEndpoint(endpoint: EndpointInput): EndpointInput {
  if (typeof endpoint === 'string') return normalUrl(endpoint);
  if (Array.isArray(endpoint)) return normalUrls(endpoint);
  return Object.fromEntries(
    Object.entries(endpoint).map(([name, urls]) => [name, normalUrls(urls)]),
  );
}

function normalUrls(urls: string[]): string[] {
  if (urls.length === 0) throw invalid('A service needs at least one address.');
  return unique(urls.map(normalUrl));
}

// Other libraries normalise a URL when they read it. Doing so first keeps everyone's copy the same.
function normalUrl(text: string): string {
  const url = parseUrl(text);
  const lacksScheme = /^[^/]+:\d+(\/|$)/.test(text) && !/^(did|urn|tel):/.test(text);
  if (!url || lacksScheme || /\s/.test(text.trim())) {
    throw invalid(`"${text}" is not a full address. Write it like https://example.org/.`);
  }
  if (url.protocol === 'javascript:') throw invalid('An address cannot be a script.');
  return url.href;
}

function withoutEmptyLists(document: DidDocument): DidDocument {
  const lists = ['controller', 'alsoKnownAs', 'verificationMethod', 'service', ...RELATIONSHIPS];
  const entries = Object.entries(document).filter(
    ([name, value]) => !(lists.includes(name) && Array.isArray(value) && value.length === 0),
  );
  return Object.fromEntries(entries) as DidDocument;
}

function invalid(message: string, entry?: string): TesseraError {
  return new TesseraError('invalid-update', message, entry ? { entry } : {});
}
