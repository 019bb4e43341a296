import { hostOf } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import type { OutsideFetch } from '../../base/guarded-fetch.ts';
import { parseJson } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { parseWith } from '../../base/schema.ts';
import { isTemporary, unavailable } from './failures.ts';
import { type IssuerMetadata, issuerSchema, type ServerMetadata, serverSchema } from './schemas.ts';

export async function fetchIssuer(issuer: string, fetch: OutsideFetch): Promise<IssuerMetadata> {
  const what = `The issuer metadata of ${hostOf(issuer)}`;
  const found = await firstDocument(positions(issuer, 'openid-credential-issuer'), what, fetch);
  const metadata = parseWith(issuerSchema, found, 'invalid-input', what);
  checkSame(metadata.credential_issuer, issuer, what);
  return metadata;
}

export async function fetchServer(server: string, fetch: OutsideFetch): Promise<ServerMetadata> {
  const what = `The authorization metadata of ${hostOf(server)}`;
  const urls = ['oauth-authorization-server', 'openid-configuration'].flatMap((name) =>
    positions(server, name),
  );
  const found = await firstDocument(urls, what, fetch);
  const metadata = parseWith(serverSchema, found, 'invalid-input', what);
  checkSame(metadata.issuer, server, what);
  return metadata;
}

export function isSameIdentifier(a: string, b: string): boolean {
  return withoutSlash(a) === withoutSlash(b);
}

/** 1.0 and RFC 8414 put the well-known part before the path. The drafts put it after. */
function positions(identifier: string, name: string): string[] {
  const { origin, pathname } = new URL(identifier);
  const path = withoutSlash(pathname);
  const wellKnown = `/.well-known/${name}`;
  const asWritten = path ? [origin + wellKnown + pathname] : [];
  return unique([origin + wellKnown + path, ...asWritten, origin + path + wellKnown]);
}

/** Servers answer a wrong position with anything: an error, a redirect or their home page. */
async function firstDocument(urls: string[], what: string, fetch: OutsideFetch): Promise<unknown> {
  let failure: Error | undefined;
  for (const url of urls) {
    const reply = await fetch(url, { headers: { accept: 'application/json' } }).catch(
      (error: unknown) => {
        if (!(error instanceof TesseraError)) throw error;
        failure ??= error;
      },
    );
    if (!reply) continue;
    if (isTemporary(reply.status)) failure ??= unavailable(url, reply.status);
    const text = new TextDecoder().decode(reply.body).trimStart();
    if (reply.ok && text.startsWith('{')) return parseJson(text, 'invalid-input', what);
  }
  throw failure ?? new TesseraError('not-found', `${what} could not be found.`);
}

function checkSame(stated: string, expected: string, what: string): void {
  if (isSameIdentifier(stated, expected)) return;
  throw new TesseraError('invalid-input', `${what} describes a different server.`, {
    host: hostOf(expected),
  });
}

function withoutSlash(text: string): string {
  return text.endsWith('/') ? text.slice(0, -1) : text;
}
