import { isObject, type JsonObject } from '../../../../../base/json.ts';
import { parseTimestamp, toTimestamp } from '../../../../../base/time.ts';
import { JCS_PROOF_TYPE } from '../../../../../crypto/jcs-signature.ts';
import { kindOfDocument } from '../../../../core/data-model.ts';

// IOTA Identity 0.6 signs what it has parsed and written out again, not the JSON that travels.
// Whatever this rewriting removes is not signed, so only its result may be read or shown.

/** Returns undefined to leave the member out. A value of an unexpected shape stays as it is. */
type Rule = (value: unknown) => unknown;

const PROOF_MEMBERS = [
  'type',
  'verificationMethod',
  'signatureValue',
  'created',
  'expires',
  'challenge',
  'domain',
  'proofPurpose',
];

const optional: Rule = (value) => value ?? undefined;

const url: Rule = (value) =>
  typeof value === 'string' && URL.canParse(value) ? new URL(value).href : optional(value);

const timestamp: Rule = (value) => {
  const time = typeof value === 'string' ? parseTimestamp(value) : undefined;
  return time === undefined ? optional(value) : toTimestamp(time);
};

const withUrlId: Rule = (value) =>
  isObject(value) ? rewrite(value, { id: url }) : optional(value);

const proof: Rule = (value) => {
  if (!isObject(value)) return value;
  const known = Object.entries(value).filter(
    ([name, member]) => PROOF_MEMBERS.includes(name) && member !== null,
  );
  return rewrite(Object.fromEntries(known), { created: timestamp, expires: timestamp });
};

const SHARED_RULES = {
  '@context': each(url),
  id: url,
  refreshService: unlessEmpty(each(withUrlId)),
  termsOfUse: unlessEmpty(each(withUrlId)),
  proof,
};

const CREDENTIAL_RULES: Record<string, Rule> = {
  ...SHARED_RULES,
  credentialSubject: each(withUrlId),
  issuer: (value) => withUrlId(url(value)),
  issuanceDate: timestamp,
  expirationDate: timestamp,
  credentialStatus: withUrlId,
  credentialSchema: unlessEmpty(each(withUrlId)),
  // Alone among the ids, that of evidence is plain text.
  evidence: unlessEmpty(
    each((value) => (isObject(value) ? rewrite(value, { id: optional }) : value)),
  ),
  nonTransferable: optional,
};

const PRESENTATION_RULES: Record<string, Rule> = {
  ...SHARED_RULES,
  holder: url,
  // Rewriting a credential of another kind would break its own signature.
  verifiableCredential: each((value) =>
    hasJcsProof(value) ? rewrite(value, CREDENTIAL_RULES) : value,
  ),
};

function hasJcsProof(value: unknown): value is JsonObject {
  return isObject(value) && isObject(value.proof) && value.proof.type === JCS_PROOF_TYPE;
}

export function normalForm(document: JsonObject): JsonObject {
  if (kindOfDocument(document) === 'credential') return rewrite(document, CREDENTIAL_RULES);
  const { verifiableCredential = [] } = document;
  return rewrite({ ...document, verifiableCredential }, PRESENTATION_RULES);
}

function rewrite(object: JsonObject, rules: Record<string, Rule>): JsonObject {
  const members = Object.entries(object).map(([name, value]) => {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    return [name, rule ? rule(value) : value] as const;
  });
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}

/** One value stays one value, and a list of one stays a list. */
function each(rule: Rule): Rule {
  return (value) => (Array.isArray(value) ? value.map((item) => rule(item) ?? null) : rule(value));
}

function unlessEmpty(rule: Rule): Rule {
  return (value) => (Array.isArray(value) && value.length === 0 ? undefined : rule(value));
}
