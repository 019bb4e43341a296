import { concatBytes } from '@noble/hashes/utils.js';
import { hasCode, TesseraError } from './errors.ts';
import { SECOND } from './time.ts';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface HttpReply {
  status: number;
  ok: boolean;
  headers: Headers;
  body: Uint8Array;
}

export interface HttpLimits {
  maxBytes: number;
  timeout: number;
}

const DEFAULT_LIMITS: HttpLimits = { maxBytes: 16 * 1024 * 1024, timeout: 15 * SECOND };

export function isLoopback(hostname: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Not by `URL.canParse`, which in Node 20 starts to refuse non-ASCII hosts once it is optimised. */
export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** A configured address may or may not end in a slash. */
export function withPath(url: string, path = ''): string {
  return path ? url.replace(/\/$/, '') + path : url;
}

/** One request without cookies, bounded in size and time. Any HTTP status is a reply. */
export async function send(
  fetch: Fetch,
  url: string,
  init: RequestInit,
  limits: HttpLimits = DEFAULT_LIMITS,
): Promise<HttpReply> {
  const { host } = new URL(url);
  // Not `AbortSignal.timeout`, whose timer outlives the request: a long chain leaves thousands.
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), limits.timeout);
  const { signal } = deadline;
  try {
    const response = await fetch(url, {
      credentials: 'omit',
      // The browser's cache is not encrypted, and addresses and replies name DIDs.
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      redirect: 'error',
      ...init,
      signal,
    });
    const body = await readCapped(response.body, limits.maxBytes, `The reply from ${host}`);
    return { status: response.status, ok: response.ok, headers: response.headers, body };
  } catch (cause) {
    if (hasCode(cause, 'too-large'))
      throw new TesseraError('unreachable', cause.message, { ...cause.details, host });
    const problem = signal.aborted ? 'took too long to answer' : 'could not be reached';
    throw new TesseraError('unreachable', `${host} ${problem}.`, { host, cause });
  } finally {
    clearTimeout(timer);
  }
}

export function jsonPost(body: unknown, headers: Record<string, string> = {}): RequestInit {
  return {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  };
}

/** Reads a stream to its end, and stops as soon as it passes the cap. */
export async function readCapped(
  stream: ReadableStream<Uint8Array> | null,
  maxBytes: number,
  what: string,
): Promise<Uint8Array> {
  if (!stream) return new Uint8Array();
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;

  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > maxBytes) {
      await reader.cancel();
      const limit = maxBytes / 2 ** 20;
      throw new TesseraError('too-large', `${what} is larger than ${limit} MB.`, { limit });
    }
    chunks.push(next.value);
  }
  return concatBytes(...chunks);
}
