import * as v from 'valibot';
import { TesseraError } from '../../base/errors.ts';
import { fetchJson } from '../../base/guarded-fetch.ts';
import { parseUrl } from '../../base/http.ts';
import { asList, isObject, type JsonObject } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { DAY, toSeconds, toTimestamp } from '../../base/time.ts';
import { signJwt } from '../../crypto/jwt.ts';
import { didIn, isDid } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import { checkFromError, reasonsFor, verdictOf } from '../core/checks.ts';
import { CONTEXT_V1 } from '../core/data-model.ts';
import type { DidSigner, VerifyContext } from '../core/format.ts';
import { activeDocument } from '../signers/signer-keys.ts';
import { checkCredential } from './verify.ts';

// DIF's Well Known DID Configuration: proof that a DID and a website have the same owner.

const LINKAGE_TYPE = 'DomainLinkageCredential';

const CONTEXT = 'https://identity.foundation/.well-known/did-configuration/v1';
const LIFETIME = 365 * DAY;
const MAX_CHECKED = 8;

export type Linkage =
  /** The DIDs of a site, or the origins of a DID. */
  { state: 'linked'; names: string[] } | { state: 'none' } | { state: 'unknown'; reason: string };

const NONE: Linkage = { state: 'none' };

const configurationSchema = v.object({ linked_dids: v.array(v.unknown()) });

/** The DIDs that a site has proven to be its own. */
export async function linkageOfSite(
  origin: string,
  context: VerifyContext,
  onlyDid?: string,
): Promise<Linkage> {
  return orUnknown(async () => {
    const url = `${origin}/.well-known/did-configuration.json`;
    const json = await fetchJson(context.fetchOutside, url, { absentUnlessJson: true });
    if (!v.is(configurationSchema, json)) return NONE;

    const entries = json.linked_dids.slice(0, MAX_CHECKED);
    return combined(
      await Promise.all(entries.map((it) => checkEntry(it, origin, context, onlyDid))),
    );
  });
}

/** The sites that an issuer has proven to be its own. */
export async function linkageOfIssuer(
  issuer: string,
  context: VerifyContext,
  /** The site that handed over the credential, which may vouch for a DID that cannot name it. */
  source?: string,
): Promise<Linkage> {
  return orUnknown(async () => {
    const did = didIn(issuer);
    if (!did) return NONE;

    const claimed = linkedOrigins(await activeDocument(did, 'issuer', context));
    const origins = claimed.length === 0 && source ? [source] : claimed;
    const results = origins.slice(0, MAX_CHECKED).map(async (origin): Promise<Linkage> => {
      const linkage = await linkageOfSite(origin, context, did);
      return linkage.state === 'linked' ? { state: 'linked', names: [origin] } : linkage;
    });
    return combined(await Promise.all(results));
  });
}

/** What a document claims. Only the site can confirm it. */
export function linkedOrigins({ service = [] }: DidDocument): string[] {
  const endpoints = service
    .filter(({ type }) => asList(type).includes('LinkedDomains'))
    .flatMap(({ serviceEndpoint }) => asList(serviceEndpoint))
    .flatMap((endpoint) => (isObject(endpoint) ? asList(endpoint.origins) : [endpoint]));
  return unique(endpoints.flatMap((endpoint) => originIn(endpoint) ?? []));
}

/** The contents of `/.well-known/did-configuration.json`. */
export async function createConfiguration(
  signer: DidSigner,
  origin: string,
  now: number,
): Promise<JsonObject> {
  const { did, kid } = signer;
  const vc = {
    '@context': [CONTEXT_V1, CONTEXT],
    type: ['VerifiableCredential', LINKAGE_TYPE],
    issuer: did,
    issuanceDate: toTimestamp(now),
    expirationDate: toTimestamp(now + LIFETIME),
    credentialSubject: { id: did, origin },
  };
  const claims = { iss: did, sub: did, nbf: toSeconds(now), exp: toSeconds(now + LIFETIME), vc };
  // The specification allows only `alg` and `kid` in the header.
  return {
    '@context': CONTEXT,
    linked_dids: [await signJwt(signer, { kid, typ: undefined }, claims)],
  };
}

function checkEntry(
  entry: unknown,
  origin: string,
  context: VerifyContext,
  onlyDid?: string,
): Promise<Linkage> {
  return orUnknown(async () => {
    const credential = context.formats.parseCredential(entry);
    const { types, issuer, subject } = credential.summary;
    const { credentialSubject } = credential.content;
    const isForThisSite =
      isObject(credentialSubject) && originIn(credentialSubject.origin) === origin;
    const isSelfIssued = isDid(issuer) && issuer === subject && issuer === (onlyDid ?? issuer);
    if (!types.includes(LINKAGE_TYPE) || !isForThisSite || !isSelfIssued) return NONE;

    const checks = await checkCredential(credential, context);
    const verdict = verdictOf(checks);
    if (verdict === 'unknown') return { state: 'unknown', reason: reasonsFor(checks) };
    return verdict === 'valid' ? { state: 'linked', names: [issuer] } : NONE;
  });
}

function originIn(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const url = parseUrl(value.includes('://') ? value : `https://${value}`);
  return url && /^https?:$/.test(url.protocol) ? url.origin : undefined;
}

function combined(results: Linkage[]): Linkage {
  const names = unique(
    results.flatMap((result) => (result.state === 'linked' ? result.names : [])),
  );
  if (names.length > 0) return { state: 'linked', names };
  return results.find(({ state }) => state === 'unknown') ?? NONE;
}

async function orUnknown(check: () => Promise<Linkage>): Promise<Linkage> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof TesseraError)) throw error;
    const isUnknown = checkFromError('signature', error).outcome === 'unknown';
    return isUnknown ? { state: 'unknown', reason: error.message } : NONE;
  }
}
