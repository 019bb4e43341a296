import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { fetchJson } from '../base/guarded-fetch.ts';
import { parseUrl } from '../base/http.ts';
import { parseWith } from '../base/schema.ts';
import { type Jwk, publicJwkSchema } from '../crypto/jwk.ts';
import { isSignedBy, type Jwt } from '../crypto/jwt.ts';
import { invalidCredential } from './checks.ts';
import type { VerifyContext } from './format.ts';

// How to find the key of an issuer that is not a DID.

const MAX_KEYS = 50;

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
  const url = parseUrl(issuer);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new TesseraError('unsupported', 'Its issuer is neither a DID nor a web address.');
  }

  const address = `${url.origin}/.well-known/jwt-vc-issuer${url.pathname.replace(/\/$/, '')}`;
  const json = await fetchJson(fetchOutside, address);
  if (json === undefined) throw new TesseraError('unreachable', `${url.host} publishes no keys.`);

  const what = `The issuer metadata of ${url.host}`;
  const metadata = parseWith(metadataSchema, json, 'unreachable', what);
  if (metadata.issuer !== issuer)
    throw new TesseraError('unreachable', `${what} is another issuer's.`);

  const keySet =
    metadata.jwks ?? (metadata.jwks_uri && (await fetchJson(fetchOutside, metadata.jwks_uri)));
  const { keys } = parseWith(keySetSchema, keySet, 'unreachable', `The key set of ${url.host}`);
  return keys.filter((key) => key.use !== 'enc' && (!kid || !key.kid || key.kid === kid));
}

export async function checkCertifiedSignature(
  jwt: Jwt,
  issuer: string,
  { trustAnchors = [], at }: VerifyContext,
): Promise<void> {
  const { checkChain, leafOf } = await import('./x509/index.ts');
  const leaf = await leafOf(jwt.header.x5c);
  if (!(await isSignedBy(jwt, leaf.publicJwk))) {
    throw invalidCredential('The signature does not match its certificate: it was altered.');
  }
  await checkChain(jwt.header.x5c, trustAnchors, at);

  // An anchor vouches for many. Without this, any of them could speak for any other.
  const isNamed =
    issuer.startsWith('x509:') ||
    leaf.uris.includes(issuer) ||
    leaf.dnsNames.includes(parseUrl(issuer)?.hostname ?? '');
  if (!isNamed) throw invalidCredential('Its certificate belongs to someone else than its issuer.');
}
