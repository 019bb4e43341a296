import { type JsonObject, parseJson } from '../../../../base/json.ts';
import { methodsOf, parseDocument } from '../../../../did/document.ts';
import { DOCUMENT_DIFF } from './diff.ts';
import { existing, type Layout, NO_MESSAGE } from './layout.ts';
import { type Content, normalMetadata, normalProof } from './normal-form.ts';
import { methodNamed } from './signers.ts';
import { asObject, asText, formatError, normalDid } from './values.ts';

const OPENING_BRACE = 0x7b;

/** IOTA Identity 0.4: JSON with no header, the metadata inside the document, any key signs. */
export const LEGACY_LAYOUT: Layout = {
  jsonIn: async (data) => (data[0] === OPENING_BRACE ? data : undefined),

  integration({ proof, ...flat }) {
    const content = split(flat);
    return {
      did: content.doc.id,
      previous: asText(content.meta.previousMessageId ?? NO_MESSAGE),
      signed: { ...flat, proof: normalProof(proof) },
      content,
      applyTo: () => content,
    };
  },

  diff({ did, diff, previousMessageId, proof }) {
    const change = DOCUMENT_DIFF.normal(parseJson(asText(diff), 'invalid-update', 'The diff'));
    return {
      did: normalDid(did),
      previous: asText(previousMessageId),
      signed: { did, diff, previousMessageId, proof: normalProof(proof) },
      applyTo(before) {
        const { doc, meta } = existing(before);
        const after = split(asObject(DOCUMENT_DIFF.merge({ ...doc, ...meta }, change)));
        if (after.doc.id !== doc.id) throw formatError('A diff cannot change the DID.');
        return after;
      },
    };
  },

  signerIn: (document, name) => methodNamed(document, methodsOf(document), name),
};

function split({ created, updated, previousMessageId, ...doc }: JsonObject): Content {
  return { doc: parseDocument(doc), meta: normalMetadata({ created, updated, previousMessageId }) };
}
