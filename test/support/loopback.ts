import { isLoopback } from '../../src/base/http.ts';

/** The only `fetch` that tests give to the product: a default that points elsewhere fails here. */
export function loopbackFetch(url: string, init?: RequestInit) {
  if (!isLoopback(new URL(url).hostname)) throw new Error(`A test tried to reach ${url}`);
  return fetch(url, init);
}

export const environment = { fetch: loopbackFetch, clock: Date.now };
