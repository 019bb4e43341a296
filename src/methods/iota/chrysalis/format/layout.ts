import { type JsonObject } from '../../../../base/json.ts';
import type { Did } from '../../../../did/did.ts';
import type { DidDocument, VerificationMethod } from '../../../../did/document.ts';
import { mergeDiff, normalDiff } from './diff.ts';
import { unpack } from './envelope.ts';
import {
  type Content,
  normalDocument,
  normalMetadata,
  normalProof,
  type Proof,
} from './normal-form.ts';
import { methodNamed } from './signers.ts';
import { asText, formatError, normalDid, normalMessageId } from './values.ts';

/** A message that has been read, and not yet verified. */
export interface Entry {
  did: Did;
  /** The id of the message that it follows, or `NO_MESSAGE`. */
  previous: string;
  /** All that the signature covers. */
  signed: JsonObject & { proof: Proof };
  /** Only an integration message has it. */
  content?: Content;
  /** Throws `invalid-update` for a diff that does not fit. */
  applyTo(before: Content | undefined): Content;
}

export const NO_MESSAGE = '';

/** How one generation of the library wrote its messages. The readers throw for anything else. */
export interface Layout {
  jsonIn(data: Uint8Array): Promise<Uint8Array | undefined>;
  integration(message: JsonObject): Entry;
  diff(message: JsonObject): Entry;
  /** The method that a proof names, if the document lets it sign updates. */
  signerIn(document: DidDocument, name: string): VerificationMethod | undefined;
}

/** IOTA Identity 0.5 and 0.6. */
export const CURRENT_LAYOUT: Layout = {
  jsonIn: unpack,

  integration(message) {
    const content = { doc: normalDocument(message.doc), meta: normalMetadata(message.meta) };
    return {
      did: content.doc.id,
      previous: asText(content.meta.previousMessageId ?? NO_MESSAGE),
      signed: { ...content, proof: normalProof(message.proof) },
      content,
      applyTo: () => content,
    };
  },

  diff(message) {
    const id = normalDid(message.id);
    const diff = normalDiff(message.diff);
    const previousMessageId = normalMessageId(message.previousMessageId);
    return {
      did: id,
      previous: previousMessageId ?? NO_MESSAGE,
      signed: { id, diff, previousMessageId, proof: normalProof(message.proof) },
      applyTo: (before) => mergeDiff(existing(before), diff),
    };
  },

  signerIn: (document, name) => methodNamed(document, document.capabilityInvocation, name),
};

export function existing(content: Content | undefined): Content {
  if (content) return content;
  throw formatError('A diff needs a document to change.');
}
