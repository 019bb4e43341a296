import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { fetchJson } from '../../base/guarded-fetch.ts';
import { parseUrl } from '../../base/http.ts';
import { asList } from '../../base/json.ts';
import { parseWith } from '../../base/schema.ts';
import { base64 } from '../../crypto/encoding.ts';
import { digestOf } from '../../crypto/hash.ts';
import { type Jwk, publicJwkSchema } from '../../crypto/jwk.ts';
import { isSignedBy, type Jwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../core/checks.ts';
import type { VerifyContext } from '../core/format.ts';
import type { Leaf } from '../x509/index.ts';

// How to find the key of an issuer that is not a DID.

const MAX_KEYS = 50;
const CERTIFICATE_PREFIX = 'x509:';

const keySetSchema = v.object({ keys: v.pipe(v.array(publicJwkSchema), v.maxLength(MAX_KEYS)) });

const metadataSchema = v.object({
  issuer: v.string(),
  jwks: v.optional(keySetSchema),
  jwks_uri: v.optional(v.string()),
});

/** JWT VC issuer metadata, from the SD-JWT VC specification. */
export async function keysFromMetadata(
  issuer: string,
  kid: string | undefined,
  { fetchOutside }: VerifyContext,
): Promise<Jwk[]> {
  const url = plainUrlIn(issuer);
  if (!url) {
    throw new TesseraError('unsupported', 'The issuer is neither a DID nor a plain web address.');
  }

  const address = `${url.origin}/.well-known/jwt-vc-issuer${url.pathname.replace(/\/$/, '')}`;
  const json = await fetchJson(fetchOutside, address);
  const { host } = url;
  if (json === undefined)
    throw new TesseraError('unreachable', `${host} publishes no keys.`, { host });

  const what = `The issuer metadata of ${host}`;
  const metadata = parseWith(metadataSchema, json, 'unreachable', what);
  if (metadata.issuer !== issuer) {
    throw new TesseraError('unreachable', `${what} is another issuer's.`, { host });
  }

  const keySet =
    metadata.jwks ?? (metadata.jwks_uri && (await fetchJson(fetchOutside, metadata.jwks_uri)));
  const { keys } = parseWith(keySetSchema, keySet, 'unreachable', `The key set of ${host}`);
  return keys.filter((key) => key.use !== 'enc' && (!kid || !key.kid || key.kid === kid));
}

export async function checkCertifiedSignature(
  jwt: Jwt,
  issuer: string,
  { trustAnchors = [], at }: VerifyContext,
): Promise<void> {
  const { checkChain, leafOf } = await import('../x509/index.ts');
  const leaf = await leafOf(jwt.header.x5c);
  if (!(await isSignedBy(jwt, leaf.publicJwk))) {
    throw invalidCredential('The signature does not match its certificate: it was altered.');
  }
  await checkChain(jwt.header.x5c, trustAnchors, at);

  // An anchor vouches for many. Without this, any of them could speak for any other.
  if (!isNameOf(leaf, issuer, jwt)) {
    throw invalidCredential("The token's certificate belongs to someone else than its issuer.");
  }
}

/** The name of an issuer that has only a certificate, which is given as `x5c` spells it. */
export function certificateNameOf(certificate: string): string {
  return CERTIFICATE_PREFIX + digestOf(certificate);
}

function isNameOf(leaf: Leaf, issuer: string, { header }: Jwt): boolean {
  if (issuer.startsWith(CERTIFICATE_PREFIX)) {
    const spellings = [String(asList(header.x5c)[0]), base64.encode(leaf.der)];
    return spellings.map(certificateNameOf).includes(issuer);
  }
  const url = plainUrlIn(issuer);
  return leaf.uris.includes(issuer) || (url !== undefined && leaf.dnsNames.includes(url.hostname));
}

/**
 * A host vouches for its own addresses, and not for text that a URL parser drops or rewrites, as in
 * `https://bank.example@other.example` or `https://host.example/bank/../other`.
 */
function plainUrlIn(issuer: string): URL | undefined {
  const [, host, path = '/'] = /^https?:\/\/([!-~]+?)(?::[1-9]\d*)?(\/.*)?$/i.exec(issuer) ?? [];
  const url = parseUrl(issuer);
  return url && url.hostname === host?.toLowerCase() && url.pathname === path ? url : undefined;
}
