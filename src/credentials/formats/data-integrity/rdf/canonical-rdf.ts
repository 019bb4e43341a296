import jsonld from 'jsonld';
import { messageOf, TesseraError } from '../../../../base/errors.ts';
import { isObject, type JsonObject } from '../../../../base/json.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { leavesOf } from '../../../core/claims.ts';
import { bundledContext } from './contexts.ts';
import { checkPlainShape } from './plain-shape.ts';

/** Building the graph takes time that grows with the square of a list's length. */
const MAX_VALUES = 2000;

/** Telling look-alike nodes apart can take factorial time (RDFC-1.0, section 7.1). */
const MAX_STEPS = 2000;

/** The document's graph as canonical N-Quads. Throws if the graph would not say all that it does. */
export async function canonicalRdf(document: JsonObject): Promise<string> {
  if (countValues(document) > MAX_VALUES) {
    const reason = `The document has more than ${MAX_VALUES} values, which is too many for an RDF signature.`;
    throw new TesseraError('too-large', reason, { limit: MAX_VALUES });
  }
  checkPlainShape(document);
  // jsonld keeps nodes in plain objects by id, so this one would write to `Object.prototype`.
  if (mentionsProto(document)) {
    throw new TesseraError('unsupported', 'An RDF signature cannot cover "__proto__".');
  }

  try {
    return await jsonld.canonize(document, {
      base: null,
      safe: true,
      rdfDirection: 'i18n-datatype',
      documentLoader: async (url) => ({ documentUrl: url, document: bundledContext(url) }),
      canonizeOptions: {
        algorithm: 'RDFC-1.0',
        maxDeepIterations: MAX_STEPS,
        signal: abortAfterPolls(MAX_STEPS),
      },
    });
  } catch (error) {
    throw explain(error);
  }
}

function countValues(value: unknown): number {
  const children: unknown[] = typeof value === 'object' && value ? Object.values(value) : [];
  return children.reduce<number>((sum, child) => sum + countValues(child), 1);
}

function mentionsProto(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === '__proto__';
  return Object.entries(value).flat().some(mentionsProto);
}

/** It is polled between permutations. A count, unlike a timer, is the same on every machine. */
function abortAfterPolls(limit: number): { readonly aborted: boolean } {
  let polls = 0;
  return {
    get aborted() {
      return ++polls > limit;
    },
  };
}

function explain(error: unknown): TesseraError {
  if (/^(Maximum deep iterations|Abort signal)/.test(messageOf(error))) {
    const reason =
      'The document has too many look-alike parts to be put in order for an RDF signature.';
    return new TesseraError('too-large', reason);
  }

  // Safe mode reports what it would otherwise have left out of the graph.
  const event = isObject(error) && isObject(error.details) ? error.details.event : undefined;
  if (!isObject(event))
    return invalidCredential(`The document is not valid JSON-LD. ${messageOf(error)}`);

  const culprit = leavesOf(event.details).find(({ value }) => typeof value === 'string')?.value;
  const what = typeof culprit === 'string' ? `"${culprit.slice(0, 80)}"` : 'a part of the document';
  const rule = 'Names must be defined by a context and have no spaces, and ids must be URLs.';
  return new TesseraError('unsupported', `An RDF signature cannot cover ${what}. ${rule}`);
}
