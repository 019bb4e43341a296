// A hosted DID method that Tessera's list has never heard of. Like did:webvh, it serves something
// other than the bare document, in more than one file.
import { createHash } from 'node:crypto';
import { TesseraError } from '../../src/base/errors.ts';
import { fetchJson } from '../../src/base/guarded-fetch.ts';
import { parseDocument } from '../../src/did/document.ts';
import { type MethodMaker, METHODS_WITHOUT_LEDGERS } from '../../src/methods/index.ts';

const urlOf = (did, name) => `https://${did.slice('did:toy:'.length)}/toy/${name}.json`;
const hashOf = (document) => createHash('sha256').update(JSON.stringify(document)).digest('hex');

const didToy: MethodMaker = (fetchOutside) => ({
  id: 'toy',
  name: 'toy',
  profile: {
    keyTypes: ['Ed25519'],
    check({ service }) {
      if (service) throw new TesseraError('invalid-update', 'A did:toy holds no services.');
    },
  },
  lifecycle: {
    kind: 'hosted',
    didAt: (domain) => `did:toy:${domain}`,
    emptyDocument: (id) => ({ id }),
    files: async (document) => [
      { url: urlOf(document.id, 'state'), text: JSON.stringify({ state: document }) },
      { url: urlOf(document.id, 'hash'), text: JSON.stringify({ hash: hashOf(document) }) },
    ],
  },

  handles: (did) => did.startsWith('did:toy:'),

  async resolve(did) {
    const { state } = (await fetchJson(fetchOutside, urlOf(did, 'state'))) ?? {};
    const { hash } = (await fetchJson(fetchOutside, urlOf(did, 'hash'))) ?? {};
    if (!state || hash !== hashOf(state)) throw new TesseraError('not-found', `${did} is not up.`);
    return { document: parseDocument(state), metadata: {}, position: {} };
  },
});

/** For `new Wallet({ methods })`. */
export const METHODS_WITH_TOY = [...METHODS_WITHOUT_LEDGERS, didToy];
