import { asList, sameJson } from '../base/json.ts';
import { unique } from '../base/lists.ts';
import { fragmentOf } from './did.ts';
import {
  type DidDocument,
  methodsOf,
  type Relationship,
  RELATIONSHIPS,
  relationshipsOf,
  type Service,
  type VerificationMethod,
} from './document.ts';
import { readablePublicKeyOf } from './method-key.ts';

export interface KeySummary {
  method: VerificationMethod;
  fragment: string;
  /** The curve where it is known, otherwise the method's type. */
  keyType: string;
  relationships: Relationship[];
}

interface Difference<Part extends string, Value> {
  part: Part;
  name: string;
  /** Absent for something added. */
  before?: Value;
  /** Absent for something removed. */
  after?: Value;
}

export type Change =
  | Difference<'key', KeySummary>
  | Difference<'service', Service>
  | Difference<'controller' | 'alsoKnownAs' | 'property', unknown>;

export function keysOf(document: DidDocument): KeySummary[] {
  return methodsOf(document).map((method) => ({
    method,
    fragment: fragmentOf(method.id),
    keyType: readablePublicKeyOf(method)?.crv ?? method.type,
    relationships: relationshipsOf(document, method),
  }));
}

/** Everything that differs between two documents, in the terms that a person edits them in. */
export function changesBetween(before: DidDocument, after: DidDocument): Change[] {
  const compare = <Part extends string, Value>(
    part: Part,
    entriesOf: (document: DidDocument) => [string, Value][],
  ): Difference<Part, Value>[] => {
    const [old, now] = [new Map(entriesOf(before)), new Map(entriesOf(after))];
    return unique([...old.keys(), ...now.keys()])
      .map((name) => ({ part, name, before: old.get(name), after: now.get(name) }))
      .filter((difference) => !sameJson(difference.before, difference.after));
  };

  return [
    ...compare('key', (doc) => keysOf(doc).map((key) => [localName(doc, key.method.id), key])),
    ...compare('service', (doc) => asList(doc.service).map((it) => [localName(doc, it.id), it])),
    ...compare('controller', (doc) => asList(doc.controller).map((did) => [did, did])),
    ...compare('alsoKnownAs', (doc) => asList(doc.alsoKnownAs).map((url) => [url, url])),
    ...compare('property', otherProperties),
  ];
}

function localName(document: DidDocument, id: string): string {
  return id.startsWith('#') || id.startsWith(`${document.id}#`) ? fragmentOf(id) : id;
}

/** Custom properties, and references to other DIDs' keys, which no key of this document shows. */
function otherProperties(document: DidDocument): [string, unknown][] {
  const shown = ['id', '@context', 'controller', 'alsoKnownAs', 'verificationMethod', 'service'];
  const custom = Object.entries(document).filter(
    ([name]) => ![...shown, ...RELATIONSHIPS].includes(name),
  );

  const known = methodsOf(document).map(({ id }) => localName(document, id));
  const foreign = RELATIONSHIPS.flatMap((relationship): [string, unknown][] => {
    const references = asList(document[relationship]).filter(
      (entry) => typeof entry === 'string' && !known.includes(localName(document, entry)),
    );
    return references.length > 0 ? [[relationship, references]] : [];
  });
  return [...custom, ...foreign];
}
