import { TesseraError } from './base/errors.ts';
import { parseWith } from './base/schema.ts';
import { parseTimestamp } from './base/time.ts';
import { FORMATS } from './credentials/formats/index.ts';
import { type Challenge, challengeIn } from './credentials/verification/challenge.ts';
import {
  accessThrough,
  type FetchOptions,
  withSettings,
} from './credentials/library/resolver-settings.ts';
import { type Resolver, withPartyHelpers } from './credentials/library/parties.ts';
import { type Report, verifySigned } from './credentials/verification/verify.ts';
import { type Jwk, jwkSchema } from './crypto/jwk.ts';
import { type DidResolver, resolverOver } from './did/resolver.ts';
import { createMethods } from './methods/index.ts';
import { type Network, parseNetworks } from './methods/networks.ts';
import { PUBLIC_NETWORKS } from './methods/presets.ts';

export { type ErrorCode, type ErrorDetails, TesseraError } from './base/errors.ts';
export type { Check, CheckName, Outcome } from './credentials/core/checks.ts';
export type { DcqlQuery } from './credentials/query/types.ts';
export type { ReportedCredential } from './credentials/verification/verify.ts';
export type { DidDocument, Service, VerificationMethod } from './did/document.ts';
export type { History, Version } from './did/method.ts';
export type { HistoryResult, ResolutionError, ResolutionResult } from './did/resolver.ts';
export type { Update } from './did/update.ts';
export type * from './provider.ts';
export type { Jwk, Network, Report, Resolver };
export { PUBLIC_NETWORKS };

/**
 * Which ledgers a resolver reads, and what else it may reach.
 *
 * @example
 * const options: ResolverOptions = { networks, allowedHosts: ['localhost:3000'] };
 * const resolver = createResolver(options);
 */
export interface ResolverOptions extends FetchOptions {
  /** The contents of a networks file. Without it, IOTA's public networks apply. */
  networks?: readonly Network[];
}

/**
 * Makes a resolver that reaches only the given networks. did:key and did:jwk need none.
 *
 * @example
 * const resolver = createResolver({ networks });
 * const { didDocument } = await resolver.resolve(did);
 * console.log(didDocument?.id); // → did:iota:…
 */
export function createResolver(options: ResolverOptions = {}): Resolver {
  const networks = parseNetworks(options.networks ?? PUBLIC_NETWORKS);
  const resolver = withSettings(options, (fetch, fetchOutside) =>
    resolverOver(() => createMethods(networks, { fetch, clock: Date.now }, fetchOutside)),
  );
  return withPartyHelpers(resolver);
}

/**
 * What `verify` expects and trusts. `fetch` and `allowedHosts` are for status lists and key sets.
 * By default, the resolver's apply.
 *
 * @example
 * const options: VerifyOptions = { resolver, at: '1990-01-01T00:00:00Z' };
 * console.log((await verify(credential, options)).verdict); // → invalid
 */
export interface VerifyOptions extends Challenge, FetchOptions {
  /** From `createResolver`, or any object with such a `resolve`. */
  resolver: Pick<DidResolver, 'resolve'>;
  /** The moment to judge validity at: a date, RFC 3339, or milliseconds. Now by default. */
  at?: Date | string | number;
  /** Trusts this key for the issuer, in place of looking the issuer up. */
  issuerKey?: Jwk;
  /** Certificates in PEM. An issuer's `x5c` chain counts only if it leads to one of them. */
  trustAnchors?: readonly string[];
}

/** A caller in JavaScript may give none, and can then verify whatever needs no DID. */
const NO_RESOLVER: VerifyOptions['resolver'] = {
  resolve(did) {
    throw new TypeError(`verify needs the option "resolver" to look up ${did}.`);
  },
};

/**
 * Checks a credential, a presentation or a sign-in token. A server should always give `audience`
 * and `nonce`: without them, a copied token is as good as the original. Where one is given and the
 * other is named but undefined, null or empty, nothing is valid.
 *
 * @example
 * const report = await verify(token, { resolver, audience: 'https://your.site', nonce });
 * if (report.verdict === 'valid' && report.kind === 'sign-in') {
 *   console.log(report.holder); // → did:key:…
 * }
 */
export async function verify(input: unknown, options: VerifyOptions): Promise<Report> {
  const { at = Date.now(), trustAnchors } = options;
  const resolver = (options as Partial<VerifyOptions>).resolver ?? NO_RESOLVER;
  const time = typeof at === 'string' ? parseTimestamp(at) : Number(at);
  if (time === undefined || !Number.isFinite(time)) {
    const message = 'The time must be like 2026-01-31T12:00:00Z.';
    throw new TesseraError('invalid-input', message, { path: 'at' });
  }
  const issuerKey =
    options.issuerKey && parseWith(jwkSchema, options.issuerKey, 'invalid-input', 'The issuer key');
  const context = {
    formats: FORMATS,
    at: time,
    issuerKey,
    trustAnchors,
    ...accessThrough(resolver, options),
  };
  return verifySigned(input, context, challengeIn(options));
}
