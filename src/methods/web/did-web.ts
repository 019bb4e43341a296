import { hasCode, orThrow, TesseraError } from '../../base/errors.ts';
import { fetchJson, type OutsideFetch } from '../../base/guarded-fetch.ts';
import { isLoopback, parseUrl } from '../../base/http.ts';
import { type Did, methodNameOf, methodSpecificIdOf, parseDid } from '../../did/did.ts';
import { parseDocument } from '../../did/document.ts';
import type { DidMethod } from '../../did/method.ts';
import { asksForVersion } from '../versions.ts';

const MALFORMED = 'A did:web is a domain, then optionally %3A and a port, then path segments.';

/** Where the document of a did:web is served. */
export function documentUrlOf(did: Did): URL {
  const [host = '', ...path] = methodSpecificIdOf(did).split(':');
  const segments = orThrow(() => path.map(decodeURIComponent), 'invalid-did', MALFORMED, { did });
  const isPlain = (segment: string): boolean => !/^\.{0,2}$|[/\\]/.test(segment);

  const folder = path.length > 0 ? path.join('/') : '.well-known';
  const url = parseUrl(`https://${host.replace(/%3A/i, ':')}/${folder}/did.json`);
  if (!url || !/^[a-z\d.-]+(%3A\d{1,5})?$/i.test(host) || !segments.every(isPlain)) {
    throw new TesseraError('invalid-did', MALFORMED, { did });
  }
  return url;
}

const CONTEXTS = ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/suites/jws-2020/v1'];

/** Takes a domain, a web address, the address of the file itself, or the DID. */
export function didWebAt(typed: string): Did {
  const text = typed.trim();
  const address = text.startsWith('did:web:') ? documentUrlOf(parseDid(text)).href : text;
  const url = parseUrl(`https://${address.replace(/^https?:\/\//i, '')}`);
  if (!url || url.search || url.hash || url.username || !/^[a-z\d.-]+$/.test(url.hostname)) {
    throw new TesseraError(
      'invalid-input',
      'Give a domain such as example.org, with a port or a path if you like.',
    );
  }

  const folder = url.pathname.replace(/(^\/\.well-known)?\/did\.json$/, '');
  const escaped = (part: string): string =>
    part.replace(/[^\w.%-]/g, (it) => `%${it.charCodeAt(0).toString(16).toUpperCase()}`);
  const parts = [url.host, ...folder.split('/').filter(Boolean)];
  const did = parseDid(`did:web:${parts.map(escaped).join(':')}`);
  documentUrlOf(did);
  return did;
}

export function didWeb(fetchOutside: OutsideFetch): DidMethod {
  return {
    id: 'web',
    name: 'web',
    caveat: 'Whoever controls the website controls the identity.',
    profile: {},
    lifecycle: {
      kind: 'hosted',
      didAt: didWebAt,
      emptyDocument: (id) => ({ '@context': CONTEXTS, id }),
      files: (document) => [
        { url: documentUrlOf(document.id).href, text: `${JSON.stringify(document, null, 2)}\n` },
      ],
    },

    handles: (did) => methodNameOf(did) === 'web',

    async resolve(did, version) {
      if (asksForVersion(version)) {
        throw new TesseraError('unsupported', 'did:web keeps no versions.', { did });
      }
      const url = documentUrlOf(did);
      const json = await fetchDocument(fetchOutside, url);
      if (json === undefined)
        throw new TesseraError('not-found', `There is nothing at ${url.href}.`, {
          did,
          host: url.host,
        });

      const document = parseDocument(json);
      if (document.id !== did) {
        throw new TesseraError(
          'invalid-document',
          `${url.host} serves the document of another DID.`,
          { did, host: url.host },
        );
      }
      return { document, metadata: {}, position: {} };
    },
  };
}

async function fetchDocument(fetchOutside: OutsideFetch, url: URL): Promise<unknown> {
  try {
    return await fetchJson(fetchOutside, url.href);
  } catch (error) {
    // A developer's own machine seldom has a certificate.
    if (!hasCode(error, 'unreachable') || !isLoopback(url.hostname)) throw error;
    return fetchJson(fetchOutside, url.href.replace('https:', 'http:'));
  }
}
