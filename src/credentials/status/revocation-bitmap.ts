import * as v from 'valibot';
import { orThrow } from '../../base/errors.ts';
import { asList, type JsonObject } from '../../base/json.ts';
import { parseWith } from '../../base/schema.ts';
import { base64, base64url, fromAnyBase64, fromUtf8, toUtf8 } from '../../crypto/encoding.ts';
import { didIn, parseDidUrl } from '../../did/did.ts';
import { withFragment } from '../../did/document.ts';
import { invalidCredential } from '../core/checks.ts';
import type { VerifyContext } from '../core/format.ts';
import { activeDocument } from '../signers/signer-keys.ts';
import { deflate, inflate } from './compression.ts';
import { indexSchema, type Standing } from './entry.ts';
import { checkIndex, decodeRoaring, encodeRoaring, MAX_INDEX, roaringHas } from './roaring.ts';

// IOTA's RevocationBitmap2022: the revoked indices are in a service of the issuer's DID document.

export const REVOCATION_SERVICE_TYPE = 'RevocationBitmap2022';

const DATA_URL_PREFIX = 'data:application/octet-stream;base64,';

/** The official library takes any other start for the older form, which is base64 twice. */
const START_THAT_IOTA_READS = 'eJy';
/** A zlib stream's first character in base64 is `e`, which encoded again begins with this. */
const START_OF_OLDER_FORM = 'Z';

const entrySchema = v.looseObject({
  id: v.string(),
  revocationBitmapIndex: v.pipe(indexSchema, v.maxValue(MAX_INDEX, 'Expected a 32-bit index')),
});

/** `legacy`: padded base64 over base64url, and no query in a status's id, for IOTA Identity 0.6. */
export type BitmapForm = 'current' | 'legacy';

export function bitmapStatusEntry(
  did: string,
  fragment: string,
  index: number,
  form?: BitmapForm,
): JsonObject {
  checkIndex(index);
  return {
    id: form === 'legacy' ? `${did}#${fragment}` : `${did}?index=${index}#${fragment}`,
    type: REVOCATION_SERVICE_TYPE,
    revocationBitmapIndex: String(index),
  };
}

/** The revoked indices, in ascending order. */
export async function decodeBitmap(serviceEndpoint: unknown): Promise<number[]> {
  return decodeRoaring(await unwrapEndpoint(serviceEndpoint));
}

/** The service's endpoint. Neither the order of the indices nor a repeated one changes it. */
export async function encodeBitmap(indices: Iterable<number>, form?: BitmapForm): Promise<string> {
  const once = base64url.encode(await deflate(encodeRoaring(indices)));
  const twice = base64.encode(toUtf8(once));
  if (form === 'legacy') return DATA_URL_PREFIX + twice;
  if (once.startsWith(START_THAT_IOTA_READS)) return DATA_URL_PREFIX + once;
  return DATA_URL_PREFIX + twice.replace(/=+$/, '');
}

async function unwrapEndpoint(endpoint: unknown): Promise<Uint8Array> {
  if (typeof endpoint !== 'string' || !endpoint.startsWith(DATA_URL_PREFIX)) {
    throw invalidCredential('The revocation service does not hold a bitmap.');
  }
  const text = endpoint.slice(DATA_URL_PREFIX.length);
  const packed = orThrow(
    () =>
      fromAnyBase64(text.startsWith(START_OF_OLDER_FORM) ? fromUtf8(fromAnyBase64(text)) : text),
    'invalid-credential',
    'The revocation bitmap is not base64.',
  );
  return inflate(packed, 'deflate');
}

export async function standingInBitmap(
  entry: JsonObject,
  issuer: string,
  context: VerifyContext,
): Promise<Standing> {
  const parsed = parseWith(entrySchema, entry, 'invalid-credential', 'The status entry');
  const index = parsed.revocationBitmapIndex;
  const issuerDid = didIn(issuer);
  if (!issuerDid || didIn(parsed.id) !== issuerDid) {
    throw invalidCredential("The revocation service is not in the issuer's own DID document.");
  }

  const { query, fragment = '' } = parseDidUrl(parsed.id);
  if (query.getAll('index').some((stated) => stated !== String(index))) {
    throw invalidCredential('The status entry names two different indices.');
  }

  const document = await activeDocument(issuerDid, 'issuer', context);
  const service = withFragment(document, document.service ?? [], fragment);
  if (!service || !asList(service.type).includes(REVOCATION_SERVICE_TYPE)) {
    throw invalidCredential("The issuer's DID document has no such revocation service.");
  }
  return roaringHas(await unwrapEndpoint(service.serviceEndpoint), index) ? 'revoked' : 'valid';
}
