import * as v from 'valibot';
import { plainText } from '../../base/display/text.ts';
import { asList, type JsonObject, parseJson } from '../../base/json.ts';
import { parseWith } from '../../base/schema.ts';
import { invalidCredential } from '../core/checks.ts';
import { inflate } from './compression.ts';
import { indexSchema, type Standing } from './entry.ts';
import {
  checkSameIssuer,
  checkWithinList,
  type ListContext,
  packedBytesOf,
  type PublishedList,
  trustedList,
} from './published-list.ts';

// The W3C's Bitstring Status List, and StatusList2021, from which it grew.

const ACCEPT = [
  'application/vc+jwt',
  'application/vc',
  'application/ld+json',
  'application/json',
  '*/*;q=0.1',
].join(', ');

const MAX_STATUS_SIZE = 32;
const MAX_MESSAGE_LENGTH = 100;

const entrySchema = v.looseObject({
  statusPurpose: v.picklist(['revocation', 'suspension', 'refresh', 'message']),
  statusListIndex: indexSchema,
  statusListCredential: v.string(),
  statusSize: v.optional(
    v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_STATUS_SIZE)),
    1,
  ),
  statusMessage: v.optional(v.array(v.looseObject({ status: v.string(), message: v.string() }))),
});

const subjectSchema = v.looseObject({
  statusPurpose: v.union([v.string(), v.array(v.string())]),
  encodedList: v.string(),
  ttl: v.optional(v.pipe(v.number(), v.minValue(0))),
});

type Entry = v.InferOutput<typeof entrySchema>;
type ListType = 'BitstringStatusListCredential' | 'StatusList2021Credential';

interface BitstringList extends PublishedList {
  encodedList: string;
}

export async function standingInBitstring(
  input: JsonObject,
  listType: ListType,
  issuer: string,
  context: ListContext,
): Promise<Standing> {
  const entry = parseWith(entrySchema, input, 'invalid-credential', 'The status entry');
  const parse = (body: string): BitstringList => parseList(body, listType, entry, issuer, context);
  const list = await trustedList(
    { url: entry.statusListCredential, accept: ACCEPT, parse },
    context,
  );
  const bits = await decodeBitstring(list.encodedList);
  return standingOf(bitstringValue(bits, entry.statusListIndex, entry.statusSize), entry);
}

export async function decodeBitstring(encodedList: string): Promise<Uint8Array> {
  // Gzip in base64 begins with `H`, so a `u` can only be the multibase prefix.
  return inflate(packedBytesOf(encodedList.replace(/^u/, '')), 'gzip');
}

/** Entry 0 is at the highest bit of the first byte. An entry may span bytes. */
export function bitstringValue(bits: Uint8Array, index: number, size: number): number {
  checkWithinList(bits, index, size);
  let value = 0;
  for (let position = index * size; position < (index + 1) * size; position++) {
    value = value * 2 + (((bits[position >> 3] ?? 0) >> (7 - (position & 7))) & 1);
  }
  return value;
}

function parseList(
  body: string,
  listType: ListType,
  entry: Entry,
  issuer: string,
  { formats }: ListContext,
): BitstringList {
  const what = 'The status list';
  const list = formats.parseCredential(
    /^["{]/.test(body) ? parseJson(body, 'invalid-credential', what) : body,
  );
  const { summary, content } = list;
  if (!summary.types.includes(listType)) throw invalidCredential(`${what} is not a ${listType}.`);
  checkSameIssuer(summary.issuer, issuer);
  checkAddress(content.id, entry.statusListCredential);

  const [first] = asList(content.credentialSubject);
  const subject = parseWith(subjectSchema, first, 'invalid-credential', what);
  if (!asList(subject.statusPurpose).includes(entry.statusPurpose)) {
    throw invalidCredential(`${what} has another purpose than ${entry.statusPurpose}.`);
  }
  return {
    validFrom: summary.validFrom,
    validUntil: summary.validUntil,
    status: list.status,
    timeToLive: subject.ttl,
    encodedList: subject.encodedList,
    checkSignature: (context) => list.checkSignature(context),
  };
}

/** Or whoever hosts the lists could answer with another, in which the same index is clear. */
function checkAddress(id: unknown, url: string): void {
  if (typeof id !== 'string' || !/^https?:/i.test(id)) return;
  if (id.split('#', 1)[0] === url.split('#', 1)[0]) return;
  throw invalidCredential('The status list was made for another address.');
}

function standingOf(value: number, { statusPurpose, statusMessage }: Entry): Standing {
  // `refresh` says that a newer credential is on offer, and nothing against this one.
  if (value === 0 || statusPurpose === 'refresh') return 'valid';
  if (statusPurpose === 'revocation') return 'revoked';
  if (statusPurpose === 'suspension') return 'suspended';

  const message = statusMessage?.find(({ status }) => Number(status) === value)?.message;
  const name = message ? `"${plainText(message.slice(0, MAX_MESSAGE_LENGTH))}"` : value;
  throw invalidCredential(
    `The issuer gives the credential the status ${name}, which Tessera cannot judge.`,
  );
}
