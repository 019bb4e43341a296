import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';

/** Names a subject. It has no path, query or fragment. */
export type Did = `did:${string}` & { readonly brand: 'Did' };

/** Points into a DID's document, or at one version of it. */
export interface DidUrl {
  did: Did;
  path: string;
  query: URLSearchParams;
  fragment?: string;
}

/** Stands for a document's own DID until a ledger assigns one. */
export const PLACEHOLDER_DID = 'did:0:0' as Did;

// Long enough for a did:jwk with an RSA key.
const MAX_LENGTH = 4096;
const DID_SYNTAX = /^did:[a-z0-9]+:(?:[\w.:-]|%[0-9A-Fa-f]{2})+(?<!:)$/;

export function isDid(text: unknown): text is Did {
  return typeof text === 'string' && text.length <= MAX_LENGTH && DID_SYNTAX.test(text);
}

export const didSchema = v.custom<Did>(isDid, 'Expected a DID');

export function parseDid(text: string): Did {
  if (isDid(text)) return text;
  throw new TesseraError(
    'invalid-did',
    'The text is not a DID, which looks like did:iota:0x12ab….',
  );
}

export function parseDidUrl(text: string): DidUrl {
  const [, did = '', path = '', query, fragment] =
    /^([^/?#]*)([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(text) ?? [];
  return { did: parseDid(did), path, query: new URLSearchParams(query), fragment };
}

/** The DID in a DID URL, or undefined for any other identifier. */
export function didIn(identifier: string | undefined): Did | undefined {
  const did = identifier?.split(/[/?#]/, 1)[0];
  return isDid(did) ? did : undefined;
}

/** Who a name stands for. A signature proves the DID in a DID URL, and nothing that follows it. */
export function partyNamedBy(identifier: string): string {
  return didIn(identifier) ?? identifier;
}

export function methodNameOf(did: Did): string {
  return did.slice('did:'.length, did.indexOf(':', 'did:'.length));
}

export function methodSpecificIdOf(did: Did): string {
  return did.slice(`did:${methodNameOf(did)}:`.length);
}

export function fragmentOf(id: string): string {
  return id.slice(id.indexOf('#') + 1);
}
