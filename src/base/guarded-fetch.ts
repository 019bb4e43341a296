import { TesseraError } from './errors.ts';
import { type Fetch, type HttpReply, isLoopback, parseUrl, send } from './http.ts';
import { parseJson } from './json.ts';
import { SECOND } from './time.ts';

export interface OutsideRequest extends Pick<RequestInit, 'method' | 'headers' | 'body'> {
  maxBytes?: number;
}

/** For each URL that an outsider chose. Throws `unreachable` when it is refused or fails. */
export type OutsideFetch = (url: string, request?: OutsideRequest) => Promise<HttpReply>;

export interface GuardPolicy {
  /** Private or loopback hosts that the person allowed, with or without a port. */
  allowedHosts?: readonly string[];
  /** For a request that comes from a site on loopback, which could reach those hosts itself. */
  allowLoopback?: boolean;
}

const DEFAULT_MAX_BYTES = 2 * 1024 * 1024;
const TIMEOUT = 10 * SECOND;
const MAX_REDIRECTS = 3;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

export function guardedFetch(fetch: Fetch, policy: GuardPolicy = {}): OutsideFetch {
  return async (first, { maxBytes = DEFAULT_MAX_BYTES, ...init } = {}) => {
    let url = checkedUrl(first, policy);
    for (let redirects = 0; ; redirects++) {
      const request = { ...init, redirect: 'manual', cache: 'no-store' } as const;
      const reply = await send(fetch, url.href, request, { maxBytes, timeout: TIMEOUT });
      // Status 0 is how a browser reports a redirect: it does not say where to.
      if (reply.status !== 0 && !REDIRECT_STATUSES.includes(reply.status)) return reply;

      const location = reply.headers.get('location');
      const isPlainGet =
        init.method === undefined && !new Headers(init.headers).has('authorization');
      if (!location || !isPlainGet || redirects === MAX_REDIRECTS) {
        throw refused(`${url.host} redirects elsewhere, which Tessera does not follow here.`, url);
      }
      url = checkedUrl(parseUrl(location, url.href)?.href ?? '', policy);
    }
  };
}

/**
 * Undefined when the server says that there is no such thing. Many sites answer every address with
 * their home page, which `absentUnlessJson` takes to mean the same.
 */
export async function fetchJson(
  fetchOutside: OutsideFetch,
  url: string,
  { absentUnlessJson = false } = {},
): Promise<unknown> {
  const reply = await fetchOutside(url, { headers: { accept: 'application/json' } });
  if (reply.status === 404 || reply.status === 410) return undefined;

  const { host } = new URL(url);
  const { ok, status: httpStatus } = reply;
  if (!ok) {
    throw new TesseraError('unreachable', `${host} answered with HTTP ${httpStatus}.`, {
      host,
      httpStatus,
    });
  }
  const text = new TextDecoder().decode(reply.body);
  if (absentUnlessJson && !text.trimStart().startsWith('{')) return undefined;
  return parseJson(text, 'unreachable', `The reply from ${host}`);
}

/** Throws unless the policy allows the URL. */
export function checkedUrl(text: string, policy: GuardPolicy): URL {
  const url = parseUrl(text);
  if (!url || url.username || url.password)
    throw refused('The link names an address that is not valid.');

  // The lookbehind keeps a long run of dots from being scanned once for each dot.
  const hostname = url.hostname.replace(/(?<!\.)\.+$/, '');
  const isAllowed =
    policy.allowedHosts?.some((allowed) => allowed === hostname || allowed === url.host) === true ||
    (policy.allowLoopback === true && isLoopback(hostname));
  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && isLoopback(hostname))) {
    throw refused(`Tessera fetches only https addresses, and this one is ${url.protocol}`, url);
  }
  if (!isAllowed && isPrivate(hostname)) {
    throw refused(`${url.host} is on a private network, and is not among the allowed hosts.`, url);
  }
  return url;
}

const PRIVATE_NAME =
  /(^[^.]+|\.(localhost|local|localdomain|internal|intranet|lan|home|corp|arpa))$/;

/** First address and prefix length. */
const PRIVATE_IPV4: [string, number][] = [
  ['0.0.0.0', 8],
  ['10.0.0.0', 8],
  ['100.64.0.0', 10],
  ['127.0.0.0', 8],
  ['169.254.0.0', 16],
  ['172.16.0.0', 12],
  ['192.0.0.0', 24],
  ['192.168.0.0', 16],
  ['198.18.0.0', 15],
  ['224.0.0.0', 3],
];

// `URL` has already turned every other spelling of an address into the usual one.
function isPrivate(hostname: string): boolean {
  // Only global unicast is public. Teredo and 6to4 lie in it, and can wrap a private address.
  if (hostname.startsWith('[')) return !/^\[(?!2002:|2001:0?:)[23][\da-f]{3}:/.test(hostname);
  if (!/^[\d.]+$/.test(hostname)) return PRIVATE_NAME.test(hostname);

  const asNumber = (address: string): number =>
    address.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0);
  return PRIVATE_IPV4.some(
    ([first, bits]) => asNumber(first) >>> (32 - bits) === asNumber(hostname) >>> (32 - bits),
  );
}

function refused(message: string, url?: URL): TesseraError {
  return new TesseraError('unreachable', message, url && { host: url.host });
}
