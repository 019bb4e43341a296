import { asList, isObject, type JsonObject } from '../../base/json.ts';
import type { Path } from './claims.ts';
import { jwtValidity, narrowest, textDate, type Validity } from './validity.ts';

// The one place that reads what a signed thing says about its own validity. Issuers mix the members
// of JWT and of both W3C data models, so each counts wherever it stands, and all must hold.

export interface Conditions extends Validity {
  /** Where its signer publishes revocations: `credentialStatus` entries, and a token's `status`. */
  status: JsonObject[];
}

const W3C_DATES = ['issuanceDate', 'expirationDate', 'validFrom', 'validUntil'];
const OTHER_MEMBERS = ['nbf', 'exp', 'status', 'credentialStatus'];

/** The claims in which a token carries a W3C document. */
const CARRIERS = ['vc', 'vp'];

/** Stands for a status that is not even an object, so that it is unknown and not skipped. */
const UNREADABLE: JsonObject = {};

/** Of a W3C credential or presentation. */
export function conditionsOfDocument(document: JsonObject): Conditions {
  const date = (name: string): number | undefined => textDate(document[name], name);
  // Here the names of JWT are not reserved, so they count only in the shape that JWT gives them.
  const { nbf, exp, status, credentialStatus } = document;
  const { validFrom, validUntil } = narrowest(
    { validFrom: date('issuanceDate'), validUntil: date('expirationDate') },
    { validFrom: date('validFrom'), validUntil: date('validUntil') },
    jwtValidity({ nbf: ifNumber(nbf), exp: ifNumber(exp) }),
  );
  const references = asList(status).filter((it) => isObject(it) && 'status_list' in it);
  return { validFrom, validUntil, status: entriesIn([...asList(credentialStatus), ...references]) };
}

/** Of a token's payload, with its disclosures in place, and of any document in it. */
export function conditionsOfToken(payload: JsonObject): Conditions {
  const documents = CARRIERS.map((name) => payload[name]).filter(isObject);
  const own = {
    ...jwtValidity(payload),
    status: entriesIn([
      ...asList(payload.status),
      ...asList(payload.credentialStatus).filter(isObject),
    ]),
  };
  const carried = carriesDocument(payload) ? [payload, ...documents] : [];
  const all = [own, ...carried.map(conditionsOfDocument)];
  const { validFrom, validUntil } = narrowest(...all);
  const entries = all.flatMap(({ status }) => status);
  // A token may repeat its document's entry, which is no reason for a second request.
  return { validFrom, validUntil, status: entries.length > 1 ? distinct(entries) : entries };
}

/** Whether `conditionsOfToken` reads what is at this path. */
export function isCondition(payload: JsonObject, path: Path): boolean {
  const [first = '', second = ''] = path.map(String);
  const names = carriesDocument(payload) ? [...OTHER_MEMBERS, ...W3C_DATES] : OTHER_MEMBERS;
  return names.includes(CARRIERS.includes(first) ? second : first);
}

/** Without a W3C document, a name such as `expirationDate` is a claim like any other. */
function carriesDocument(payload: JsonObject): boolean {
  return '@context' in payload || CARRIERS.some((name) => isObject(payload[name]));
}

function entriesIn(values: unknown[]): JsonObject[] {
  return values.map((value) => (isObject(value) ? value : UNREADABLE));
}

function distinct(entries: JsonObject[]): JsonObject[] {
  return [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()];
}

function ifNumber(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined;
}
