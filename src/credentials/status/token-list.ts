import * as v from 'valibot';
import { parseWith } from '../../base/schema.ts';
import { SECOND } from '../../base/time.ts';
import { parseJwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../core/checks.ts';
import { conditionsOfToken } from '../core/conditions.ts';
import { checkJwtSignature, mediaTypeOf } from '../signers/jwt-signature.ts';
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

// The IETF's Token Status List, as a JWT.

const TOKEN_TYPE = 'statuslist+jwt';
const MEDIA_TYPE = `application/${TOKEN_TYPE}`;

/** By value. The values after these mean what an application makes of them. */
const STANDINGS: Standing[] = ['valid', 'revoked', 'suspended'];

const referenceSchema = v.looseObject({ idx: indexSchema, uri: v.string() });

const payloadSchema = v.looseObject({
  iss: v.optional(v.string()),
  sub: v.string(),
  ttl: v.optional(v.pipe(v.number(), v.minValue(0))),
  status_list: v.looseObject({ bits: v.picklist([1, 2, 4, 8]), lst: v.string() }),
});

interface TokenList extends PublishedList {
  bits: number;
  lst: string;
}

export async function standingInTokenList(
  reference: unknown,
  issuer: string,
  context: ListContext,
): Promise<Standing> {
  const what = 'The status entry';
  const { idx, uri } = parseWith(referenceSchema, reference, 'invalid-credential', what);
  const parse = (body: string): TokenList => parseList(body, uri, issuer);
  const { bits, lst } = await trustedList({ url: uri, accept: MEDIA_TYPE, parse }, context);

  const value = tokenListValue(await decodeTokenList(lst), idx, bits);
  const standing = STANDINGS[value];
  if (standing) return standing;
  throw invalidCredential(
    `The issuer gives the credential the status ${value}, which Tessera cannot judge.`,
  );
}

export async function decodeTokenList(lst: string): Promise<Uint8Array> {
  return inflate(packedBytesOf(lst), 'deflate');
}

/** Entry 0 is at the lowest bits of the first byte. */
function tokenListValue(list: Uint8Array, index: number, bits: number): number {
  checkWithinList(list, index, bits);
  const position = index * bits;
  return ((list[position >> 3] ?? 0) >> (position & 7)) & (2 ** bits - 1);
}

function parseList(body: string, uri: string, issuer: string): TokenList {
  const what = 'The status list';
  if (!/^[\w-]+\.[\w-]+\.[\w-]*$/.test(body)) throw invalidCredential(`${what} is not a JWT.`);
  const jwt = parseJwt(body);
  if (mediaTypeOf(jwt.header) !== TOKEN_TYPE) {
    throw invalidCredential(`${what} is not of the type ${TOKEN_TYPE}.`);
  }

  const payload = parseWith(payloadSchema, jwt.payload, 'invalid-credential', what);
  if (payload.sub !== uri) throw invalidCredential(`${what} was made for another address.`);
  // A list need not name its issuer. Either way, the credential's issuer must have signed it.
  checkSameIssuer(payload.iss ?? issuer, issuer);
  return {
    ...conditionsOfToken(jwt.payload),
    bits: payload.status_list.bits,
    lst: payload.status_list.lst,
    timeToLive: payload.ttl === undefined ? undefined : payload.ttl * SECOND,
    checkSignature: (context) => checkJwtSignature(jwt, issuer, 'issuer', context),
  };
}
