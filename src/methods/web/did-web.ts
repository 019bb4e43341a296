import { hasCode, orThrow, TesseraError } from '../../base/errors.ts';
import { fetchJson, type OutsideFetch } from '../../base/guarded-fetch.ts';
import { isLoopback, parseUrl } from '../../base/http.ts';
import { type Did, methodNameOf, methodSpecificIdOf } from '../../did/did.ts';
import { parseDocument } from '../../did/document.ts';
import type { DidMethod, Resolved, VersionQuery } from '../../did/method.ts';

const MALFORMED = 'A did:web is a domain, then optionally %3A and a port, then path segments.';

/** Where the document of a did:web is served. */
export function documentUrlOf(did: Did): URL {
  const [host = '', ...path] = methodSpecificIdOf(did).split(':');
  const segments = orThrow(() => path.map(decodeURIComponent), 'invalid-did', MALFORMED);
  const isPlain = (segment: string): boolean => !/^\.{0,2}$|[/\\]/.test(segment);

  const folder = path.length > 0 ? path.join('/') : '.well-known';
  const url = parseUrl(`https://${host.replace(/%3A/i, ':')}/${folder}/did.json`);
  if (!url || !/^[a-z\d.-]+(%3A\d{1,5})?$/i.test(host) || !segments.every(isPlain)) {
    throw new TesseraError('invalid-did', MALFORMED);
  }
  return url;
}

export class DidWeb implements DidMethod {
  readonly id = 'web';
  readonly name = 'web';

  constructor(private readonly fetchOutside: OutsideFetch) {}

  handles(did: Did): boolean {
    return methodNameOf(did) === 'web';
  }

  async resolve(did: Did, { versionId, versionTime }: VersionQuery = {}): Promise<Resolved> {
    if (versionId !== undefined || versionTime !== undefined) {
      throw new TesseraError('unsupported', 'did:web keeps no versions.');
    }
    const url = documentUrlOf(did);
    const json = await this.#fetch(url);
    if (json === undefined) throw new TesseraError('not-found', `There is nothing at ${url.href}.`);

    const document = parseDocument(json);
    if (document.id !== did) {
      throw new TesseraError('invalid-document', `${url.host} serves the document of another DID.`);
    }
    return { document, metadata: {}, position: {} };
  }

  async #fetch(url: URL): Promise<unknown> {
    try {
      return await fetchJson(this.fetchOutside, url.href);
    } catch (error) {
      // A developer's own machine seldom has a certificate.
      if (!hasCode(error, 'unreachable') || !isLoopback(url.hostname)) throw error;
      return fetchJson(this.fetchOutside, url.href.replace('https:', 'http:'));
    }
  }
}
