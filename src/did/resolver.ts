import { type ErrorCode, TesseraError } from '../base/errors.ts';
import { once } from '../base/once.ts';
import { parseTimestamp } from '../base/time.ts';
import { parseDid, parseDidUrl } from './did.ts';
import type { DidDocument, DocumentMetadata } from './document.ts';
import type { History, LedgerPosition, Resolved, VersionQuery } from './method.ts';
import type { MethodRegistry } from './registry.ts';

/**
 * Why a DID did not resolve. After `unreachable`, another try may succeed.
 *
 * @example
 * const { didResolutionMetadata } = await resolver.resolve('did:example:123');
 * console.log(didResolutionMetadata.error); // → methodNotSupported
 */
export type ResolutionError =
  | 'invalidDid'
  | 'notFound'
  | 'methodNotSupported'
  | 'networkNotConfigured'
  | 'invalidDocument'
  | 'unreachable';

export interface ResolutionMetadata {
  error?: ResolutionError;
  /** The cause, in a sentence. */
  message?: string;
}

/**
 * What `resolve` gives, as in W3C DID Resolution. On an error, the document is null.
 *
 * @example
 * const { didDocument, didDocumentMetadata } = await resolver.resolve(did);
 * const isUsable = didDocument !== null && !didDocumentMetadata.deactivated;
 */
export interface ResolutionResult {
  didDocument: DidDocument | null;
  didDocumentMetadata: DocumentMetadata & LedgerPosition;
  didResolutionMetadata: ResolutionMetadata;
}

/**
 * What `history` gives.
 *
 * @example
 * const { history, didResolutionMetadata } = await resolver.history(did);
 * if (!history) throw new Error(didResolutionMetadata.message);
 */
export interface HistoryResult {
  /** Null on an error. A method that keeps no history gives `methodNotSupported`. */
  history: History | null;
  didResolutionMetadata: ResolutionMetadata;
}

export interface ResolveOptions {
  versionId?: string;
  /** RFC 3339. */
  versionTime?: string;
}

/** Reads DIDs and nothing else. A DID that cannot be resolved is a result and not an exception. */
export interface DidResolver {
  /** The version may also come as `?versionId=` or `?versionTime=` after the DID. */
  resolve(did: string, options?: ResolveOptions): Promise<ResolutionResult>;
  history(did: string): Promise<HistoryResult>;
}

const RESOLUTION_ERRORS: Partial<Record<ErrorCode, ResolutionError>> = {
  'invalid-did': 'invalidDid',
  'not-found': 'notFound',
  'method-not-supported': 'methodNotSupported',
  unsupported: 'methodNotSupported',
  'network-not-configured': 'networkNotConfigured',
  'invalid-document': 'invalidDocument',
  'too-large': 'invalidDocument',
  unreachable: 'unreachable',
};

/** With a function, the methods are loaded when the first DID is asked for. */
export function resolverOver(
  source: MethodRegistry | (() => Promise<MethodRegistry>),
): DidResolver {
  const methods = once(async () => (typeof source === 'function' ? source() : source));
  return {
    async resolve(text, options = {}) {
      try {
        const { did, path, query, fragment } = parseDidUrl(text);
        if (path || fragment !== undefined) {
          throw new TesseraError(
            'invalid-did',
            'A DID URL was given in place of a DID. Leave out its path and "#".',
            { did },
          );
        }
        const version = versionQuery({ ...Object.fromEntries(query), ...options });
        return toResolutionResult(await (await methods()).forDid(did).resolve(did, version));
      } catch (error) {
        return { didDocument: null, didDocumentMetadata: {}, didResolutionMetadata: failed(error) };
      }
    },

    async history(text) {
      try {
        const did = parseDid(text);
        const method = (await methods()).forDid(did);
        if (!method.history) {
          throw new TesseraError('unsupported', `did:${method.name} keeps no history.`, { did });
        }
        return { history: await method.history(did), didResolutionMetadata: {} };
      } catch (error) {
        return { history: null, didResolutionMetadata: failed(error) };
      }
    },
  };
}

export function toResolutionResult({ document, metadata, position }: Resolved): ResolutionResult {
  // A publisher may put any key in its metadata, but must not speak for the ledger.
  const {
    versionId,
    canonicalId,
    equivalentId,
    integrationMessageId,
    diffMessageId,
    ...published
  } = metadata;
  return {
    didDocument: document,
    didDocumentMetadata: { ...published, ...position },
    didResolutionMetadata: {},
  };
}

function versionQuery({ versionId, versionTime }: ResolveOptions): VersionQuery {
  if (versionTime === undefined) return { versionId };

  const time = parseTimestamp(versionTime);
  if (time === undefined) {
    throw new TesseraError('invalid-did', 'versionTime must be like 2026-01-31T12:00:00Z.');
  }
  if (versionId !== undefined) {
    throw new TesseraError('invalid-did', 'Give versionId or versionTime, and not both.');
  }
  return { versionTime: time };
}

function failed(cause: unknown): ResolutionMetadata {
  const error = cause instanceof TesseraError && RESOLUTION_ERRORS[cause.code];
  if (!error) throw cause;
  return { error, message: cause.message };
}
