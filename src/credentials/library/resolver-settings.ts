import { TesseraError } from '../../base/errors.ts';
import { guardedFetch, type OutsideFetch } from '../../base/guarded-fetch.ts';
import type { Fetch } from '../../base/http.ts';
import { PLACEHOLDER_DID } from '../../did/did.ts';
import type { DidResolver, ResolutionResult } from '../../did/resolver.ts';
import type { ListCache, VerifyContext } from '../core/format.ts';

// How the library's `verify` reaches what credentials point to: status lists and issuers' keys.

export interface OutsideOptions {
  /** In place of the global one. Addresses from credentials still pass the guard first. */
  fetch?: Fetch;
  /** Loopback or private hosts from which a did:web, a key set or a status list may be fetched. */
  allowedHosts?: readonly string[];
}

export interface Outside extends Required<OutsideOptions> {
  listCache?: ListCache;
}

type Resolving = Pick<DidResolver, 'resolve'>;

const DEFAULTS: Outside = { fetch: (url, init) => fetch(url, init), allowedHosts: [] };

/**
 * The settings of each of our resolvers, under its `resolve` function and under the metadata of its
 * results. Those are what is left of it in `{ resolve }`, and behind a wrapper that logs or caches.
 */
const outsideOf = new WeakMap<object, Outside>();

/** Each option that is given replaces the one in `base`. */
export function outsideWith(options: OutsideOptions, base = DEFAULTS): Outside {
  const { fetch = base.fetch, allowedHosts = base.allowedHosts } = options;
  return { fetch, allowedHosts: [...allowedHosts] };
}

export function guarded({ fetch, allowedHosts }: Outside): OutsideFetch {
  return guardedFetch(fetch, { allowedHosts });
}

/** The same resolver, from which `verify` can learn these settings. */
export function reaching(outside: Outside, resolver: DidResolver): DidResolver {
  const resolve: DidResolver['resolve'] = async (did, options) => {
    const result = await resolver.resolve(did, options);
    outsideOf.set(result.didResolutionMetadata, outside);
    return result;
  };
  outsideOf.set(resolve, outside);
  return { ...resolver, resolve };
}

/** By the options, else as the resolver does, and by the defaults only if it is not one of ours. */
export function outsideFor(
  resolver: Resolving,
  options: OutsideOptions,
): Pick<VerifyContext, 'resolver' | 'fetchOutside' | 'listCache'> {
  checkOptions(options);
  const own = outsideOf.get(resolver.resolve);
  if (!own) return learningFromResults(resolver, options);

  const outside = outsideWith(options, own);
  // What was fetched under other settings must not stand in for what these would fetch or refuse.
  const isSame = outside.fetch === own.fetch && options.allowedHosts === undefined;
  const listCache = isSame ? own.listCache : undefined;
  return { resolver, fetchOutside: guarded(outside), listCache };
}

function learningFromResults(
  resolver: Resolving,
  options: OutsideOptions,
): Pick<VerifyContext, 'resolver' | 'fetchOutside'> {
  const asked: Promise<ResolutionResult>[] = [];
  const resolve = (did: string): Promise<ResolutionResult> => {
    const result = (async () => resolver.resolve(did))();
    asked.push(result);
    return result;
  };
  const fetchOutside: OutsideFetch = async (url, request) => {
    // An https issuer or a pinned key needs no DID, which would leave no result to learn from.
    const isAllGiven = options.fetch !== undefined && options.allowedHosts !== undefined;
    if (asked.length === 0 && !isAllGiven) void resolve(PLACEHOLDER_DID);

    const learnt = (await Promise.all(asked.map(outsideBehind))).find((it) => it !== undefined);
    return guarded(outsideWith(options, learnt))(url, request);
  };
  return { resolver: { resolve }, fetchOutside };
}

/** Another's resolver may throw, or give anything, for a DID that it does not know. */
function outsideBehind(result: Promise<ResolutionResult>): Promise<Outside | undefined> {
  return result.then((it) => outsideOf.get(it.didResolutionMetadata)).catch(() => undefined);
}

function checkOptions({ fetch, allowedHosts }: { fetch?: unknown; allowedHosts?: unknown }): void {
  if (fetch !== undefined && typeof fetch !== 'function') {
    throw new TesseraError('invalid-input', 'The option "fetch" must be a function.');
  }
  if (allowedHosts !== undefined && !Array.isArray(allowedHosts)) {
    throw new TesseraError('invalid-input', 'The option "allowedHosts" must be a list of hosts.');
  }
}
