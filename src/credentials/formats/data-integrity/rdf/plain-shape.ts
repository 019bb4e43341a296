import { TesseraError } from '../../../../base/errors.ts';
import { asList, isObject, type JsonObject } from '../../../../base/json.ts';
import { canonicalJson } from '../../../../crypto/jcs.ts';
import type { Path } from '../../../core/claims.ts';
import { BUNDLED_NAMESPACES, bundledContext } from './contexts.ts';

// An RDF signature covers a graph, while Tessera shows and matches JSON. JSON-LD has many ways to
// write one graph, and most of them would let anyone rename, move, add or hide a member of a signed
// document. So only the plain way is accepted: bundled terms, with each thing described once.

const DOCUMENT_TYPES = ['VerifiableCredential', 'VerifiablePresentation'];

/** What Tessera reads of these must be in their place, and not where else their id appears. */
const ANCHORED_MEMBERS = ['credentialSubject', 'credentialStatus'];

/** These count only as numbers, and the graph is the same for `1`, `"1"` and `[1]`. */
const JWT_TIMES = ['nbf', 'exp'];

interface PlacedNode {
  node: JsonObject;
  path: Path;
}

/** For a credential, a presentation or a proof. Each is a graph of its own. */
export function checkPlainShape(document: JsonObject, path: Path = []): void {
  const { '@context': context, proof, verifiableCredential, ...members } = document;
  checkContexts(asList(context), [...path, '@context']);
  if (verifiableCredential !== undefined && !hasType(document, 'VerifiablePresentation')) {
    throw refusal([...path, 'verifiableCredential'], 'only a presentation holds credentials');
  }

  const time = JWT_TIMES.find((name) => name in members && typeof members[name] !== 'number');
  if (time) throw refusal([...path, time], 'it is not a number');

  for (const [name, graphs] of Object.entries({ proof, verifiableCredential })) {
    if (graphs === null) throw refusal([...path, name], 'it is empty');
    for (const graph of asList(graphs)) {
      if (!isObject(graph)) throw refusal([...path, name], 'it is not a JSON object');
      checkPlainShape(graph, [...path, name]);
    }
  }
  checkDescribedOnce(members, checkNode(members, path));
}

function checkContexts(contexts: unknown[], path: Path): void {
  for (const context of contexts) {
    if (typeof context !== 'string') throw refusal(path, 'an inline context can rename anything');
    bundledContext(context);
  }
  if (new Set(contexts).size < contexts.length) throw refusal(path, 'it repeats a context');
}

/** Returns this node and all those below it. */
function checkNode(node: JsonObject, path: Path): PlacedNode[] {
  if (asList(node.type).some(isSpelledOut)) {
    throw refusal([...path, 'type'], 'it is written as a URL in place of its name');
  }

  const below = Object.entries(node).flatMap(([name, value]) => {
    // Processors differ in whether they see "__proto__" at all.
    if (/^@|:|^__proto__$/.test(name)) {
      throw refusal([...path, name], 'its name is a keyword or has a colon');
    }
    const place = [...path, name];
    return Array.isArray(value) ? checkList(value, place) : checkValue(value, place);
  });
  return [{ node, path }, ...below];
}

function hasType(node: JsonObject, type: string): boolean {
  return asList(node.type).includes(type);
}

function isSpelledOut(type: unknown): boolean {
  return typeof type === 'string' && BUNDLED_NAMESPACES.some((start) => type.startsWith(start));
}

function checkList(items: unknown[], path: Path): PlacedNode[] {
  if (items.length === 0) throw refusal(path, 'it is empty');

  // Equal objects without an id stay apart in a graph. All else that is equal becomes one.
  const merging = items.filter((item) => !isObject(item) || 'id' in item || '@value' in item);
  if (new Set(merging.map(canonicalJson)).size < merging.length) {
    throw refusal(path, 'it repeats a value');
  }
  return items.flatMap((item, index) => checkValue(item, [...path, index]));
}

function checkValue(value: unknown, path: Path): PlacedNode[] {
  if (value === null || value === undefined) throw refusal(path, 'it is empty');
  if (Array.isArray(value)) throw refusal(path, 'it is a list within a list');
  if (typeof value === 'string' && /^_:|\p{Surrogate}/u.test(value)) {
    throw refusal(path, 'it is a blank node label or broken Unicode text');
  }
  // The processor takes a number that prints without a point, such as 1e-7, for the integer 0.
  if (typeof value === 'number' && !Number.isInteger(value) && !String(value).includes('.')) {
    throw refusal(path, 'the number would be rounded');
  }
  if (!isObject(value) || isTextInLanguage(value)) return [];

  // With a link back to the outer one, the two could change places.
  if (DOCUMENT_TYPES.some((type) => hasType(value, type))) {
    throw refusal(path, 'it is a credential within another');
  }
  return checkNode(value, path);
}

function isTextInLanguage(value: JsonObject): boolean {
  const { '@value': text, '@language': language, '@direction': direction = '', ...rest } = value;
  const areTexts = [text, language, direction].every((part) => typeof part === 'string');
  return areTexts && Object.keys(rest).length === 0;
}

/** Objects with one id are one node of the graph, so members could move between them. */
function checkDescribedOnce(document: JsonObject, nodes: PlacedNode[]): void {
  const anchored = ANCHORED_MEMBERS.flatMap((name) => asList(document[name])).filter(isObject);
  const descriptions = new Map(anchored.map((node) => [node.id, node]));

  for (const { node, path } of nodes) {
    const { id, ...members } = node;
    const names = Object.keys(members).join();
    if (id === undefined || names === '') continue;
    // Whoever issues to themselves is both the named issuer and the subject.
    if (node === document.issuer && names === 'name' && isSubject(id, document)) continue;

    if ((descriptions.get(id) ?? node) !== node) {
      throw refusal(path, 'what it describes is also described elsewhere');
    }
    descriptions.set(id, node);
  }
}

function isSubject(id: unknown, { credentialSubject }: JsonObject): boolean {
  return asList(credentialSubject).some((subject) => isObject(subject) && subject.id === id);
}

function refusal(path: Path, reason: string): TesseraError {
  const place = path.join('.').slice(0, 200);
  return new TesseraError(
    'unsupported',
    `An RDF signature cannot vouch for "${place}": ${reason}.`,
    { path: place },
  );
}
