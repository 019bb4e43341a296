import { TesseraError } from '../../base/errors.ts';
import { guardedFetch, type OutsideFetch } from '../../base/guarded-fetch.ts';
import type { Fetch } from '../../base/http.ts';
import type { DidResolver, ResolutionResult } from '../../did/resolver.ts';
import type { ListCache, VerifyContext } from '../core/format.ts';
import { memoryListCache } from '../status/list-cache.ts';

// The library's `verify` reaches status lists and issuers' keys as its resolver reaches DIDs.

/** A DID of no method. Our resolvers refuse it without a request, and so show that they are ours. */
const PROBE_DID = 'did:0:0';

export interface FetchOptions {
  /** In place of the global one. Addresses from credentials still pass the guard first. */
  fetch?: Fetch;
  /** Loopback or private hosts from which a did:web, a key set or a status list may be fetched. */
  allowedHosts?: readonly string[];
}

interface Settings extends Required<FetchOptions> {
  listCache?: ListCache;
}

type Resolving = Pick<DidResolver, 'resolve'>;

const DEFAULTS: Settings = { fetch: (url, init) => fetch(url, init), allowedHosts: [] };

/**
 * The settings of each of our resolvers, under its `resolve` function and under the metadata of its
 * results. Those are what is left of it in `{ resolve }`, and behind a wrapper that logs or caches.
 */
const settingsOf = new WeakMap<object, Settings>();

/** Each option that is given replaces the one in `base`. */
function settingsFrom(options: FetchOptions, base = DEFAULTS): Settings {
  const { fetch = base.fetch, allowedHosts = base.allowedHosts } = options;
  return { fetch, allowedHosts: [...allowedHosts] };
}

function guarded({ fetch, allowedHosts }: Settings): OutsideFetch {
  return guardedFetch(fetch, { allowedHosts });
}

/** Makes a resolver with these options, from which `verify` can learn them. */
export function withSettings(
  options: FetchOptions,
  create: (fetch: Fetch, fetchOutside: OutsideFetch) => DidResolver,
): DidResolver {
  const settings = { ...settingsFrom(options), listCache: memoryListCache(Date.now) };
  const resolver = create(settings.fetch, guarded(settings));
  const resolve: DidResolver['resolve'] = async (did, options) => {
    const result = await resolver.resolve(did, options);
    settingsOf.set(result.didResolutionMetadata, settings);
    return result;
  };
  settingsOf.set(resolve, settings);
  return { ...resolver, resolve };
}

/** By the options, else as the resolver does, and by the defaults only if it is not one of ours. */
export function accessThrough(
  resolver: Resolving,
  options: FetchOptions,
): Pick<VerifyContext, 'resolver' | 'fetchOutside' | 'listCache'> {
  checkOptions(options);
  const own = settingsOf.get(resolver.resolve);
  if (!own) return learningFromResults(resolver, options);

  const settings = settingsFrom(options, own);
  // What was fetched under other settings must not stand in for what these would fetch or refuse.
  const isSame = settings.fetch === own.fetch && options.allowedHosts === undefined;
  const listCache = isSame ? own.listCache : undefined;
  return { resolver, fetchOutside: guarded(settings), listCache };
}

function learningFromResults(
  resolver: Resolving,
  options: FetchOptions,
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
    if (asked.length === 0 && !isAllGiven) void resolve(PROBE_DID);

    const learnt = (await Promise.all(asked.map(settingsBehind))).find((it) => it !== undefined);
    return guarded(settingsFrom(options, learnt))(url, request);
  };
  return { resolver: { resolve }, fetchOutside };
}

/** Another's resolver may throw, or give anything, for a DID that it does not know. */
function settingsBehind(result: Promise<ResolutionResult>): Promise<Settings | undefined> {
  return result.then((it) => settingsOf.get(it.didResolutionMetadata)).catch(() => undefined);
}

function checkOptions({ fetch, allowedHosts }: { fetch?: unknown; allowedHosts?: unknown }): void {
  if (fetch !== undefined && typeof fetch !== 'function') {
    throw new TesseraError('invalid-input', 'The option "fetch" must be a function.', {
      path: 'fetch',
    });
  }
  if (allowedHosts !== undefined && !Array.isArray(allowedHosts)) {
    throw new TesseraError('invalid-input', 'The option "allowedHosts" must be a list of hosts.', {
      path: 'allowedHosts',
    });
  }
}
