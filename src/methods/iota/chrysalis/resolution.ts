import { TesseraError } from '../../../base/errors.ts';
import type { Did } from '../../../did/did.ts';
import { type DidDocument, parseDocument } from '../../../did/document.ts';
import type { LedgerPosition, Resolved } from '../../../did/method.ts';
import type { Content } from './format/normal-form.ts';
import type { Chain } from './tangle.ts';

/** "3.4" is the third integration message with four diffs. */
export function versionIdOf(integrations: number, diffs: number): string {
  return `${integrations}.${diffs}`;
}

/** The format has no flag for it. With nothing but its id, a document can never change again. */
export function isDeactivated(document: DidDocument): boolean {
  return Object.keys(document).length === 1;
}

export function resolvedFrom(content: Content, position: LedgerPosition): Resolved {
  // A copy, because the content is also the verified state that later readings build on.
  const { doc, meta } = structuredClone(content);
  const { deactivated, ...metadata } = meta;
  parseDocument(doc);
  return {
    document: doc,
    metadata: isDeactivated(doc) ? { ...metadata, deactivated: true } : metadata,
    position,
  };
}

export function positionOf({ integrations, diffs }: Chain): LedgerPosition {
  const diffMessageId = diffs.links.at(-1);
  return {
    versionId: versionIdOf(integrations.links.length, diffs.links.length),
    integrationMessageId: integrations.links.at(-1),
    ...(diffMessageId && { diffMessageId }),
  };
}

export function notFound(did: Did): TesseraError {
  return new TesseraError('not-found', `No message on this Tangle creates ${did}.`, { did });
}
