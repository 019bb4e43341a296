import { linkedOrigins } from '../../../src/credentials/verification/domain-linkage.ts';
import { jwkFromMultikey, fromMultibase, toMultibase } from '../../../src/crypto/multikey.ts';
import { parseDid, parseDidUrl } from '../../../src/did/did.ts';
import { methodsFor, parseDocument } from '../../../src/did/document.ts';
import { readablePublicKeyOf } from '../../../src/did/method-key.ts';
import { didJwkOf } from '../../../src/did/single-key.ts';
import { ethrDidOf, parseEthrDid } from '../../../src/methods/ethr/ethr-did.ts';
import { matchTangleDid } from '../../../src/methods/iota/chrysalis/tangle-did.ts';
import { parseIotaDid } from '../../../src/methods/iota/iota-did.ts';
import { packDocument, unpackDocument } from '../../../src/methods/iota/packed-document.ts';
import { didWebAt, documentUrlOf } from '../../../src/methods/web/did-web.ts';
import type { Target } from '../harness.ts';
import {
  bytesLike,
  jsonBytesLike,
  jsonOf,
  jsonTextLike,
  textLike,
  valueLike,
} from '../mutations.ts';
import { contextWith, documentOf, issuer, party, SITE } from '../samples.ts';

const REBASED = `did:iota:test:0x${'ab'.repeat(32)}`;
const WEB = 'did:web:site.example';
const parties = ['Ed25519', 'X25519', 'P-256', 'secp256k1'].map((curve) => party(3, curve));
const jwks = parties.map(({ publicJwk }) => JSON.stringify(publicJwk));
const packed = packDocument({ document: documentOf(REBASED), metadata: { created: 'x' } }, 9999);

const useDocument = (document) => [
  methodsFor(document, 'authentication').map(readablePublicKeyOf),
  linkedOrigins(document),
];
const resolve = async (did, pages = {}) => {
  const { didDocument } = await contextWith(pages).resolver.resolve(did);
  return didDocument ? useDocument(didDocument) : undefined;
};

export const DID_TARGETS: Target[] = [
  { name: 'DID URL', valid: [`${REBASED}/p?versionId=1#k`], mutate: textLike, read: parseDidUrl },
  { name: 'Rebased DID', valid: [REBASED], mutate: textLike, read: parseIotaDid },
  {
    name: 'did:ethr',
    valid: [`did:ethr:0x7a69:0x${'ab'.repeat(20)}`, ethrDidOf(1, parties[3].publicJwk)],
    mutate: textLike,
    read: (did) => parseEthrDid(parseDid(did)),
  },
  {
    name: 'typed domain',
    valid: ['https://site.example:8443/a/b%20c/did.json', WEB],
    mutate: textLike,
    read: didWebAt,
  },
  {
    name: 'Tangle DID',
    valid: [`did:iota:dev:${'4'.repeat(44)}`],
    mutate: textLike,
    read: matchTangleDid,
  },
  {
    name: 'did:web',
    valid: [`${WEB}%3A8443:a:b%20c`],
    mutate: textLike,
    read: (did) => documentUrlOf(parseDid(did)),
  },
  {
    name: 'DID to resolve',
    valid: [
      issuer.did,
      didJwkOf(issuer.publicJwk),
      `${issuer.did}?versionTime=2030-01-01T00:00:00Z`,
    ],
    mutate: textLike,
    read: resolve,
  },
  {
    name: 'multikey',
    valid: parties.map(({ did }) => fromMultibase(did.slice('did:key:'.length))),
    mutate: bytesLike,
    read: (bytes) => jwkFromMultikey(toMultibase(bytes)),
  },
  {
    name: 'JWK in a did:jwk',
    valid: jwks,
    mutate: jsonTextLike,
    read: (json) => resolve(`did:jwk:${Buffer.from(json).toString('base64url')}`),
  },
  {
    name: 'JWK in a did:key',
    valid: jwks,
    mutate: (json) => jsonOf(JSON.parse(json)),
    read: (json) =>
      resolve(
        `did:key:${toMultibase(Uint8Array.of(0xd1, 0xd6, 0x03, ...Buffer.from(json.slice(0, 500))))}`,
      ),
  },
  {
    name: 'DID document',
    valid: [documentOf(WEB)],
    mutate: valueLike,
    read: (json) => useDocument(parseDocument(json)),
  },
  {
    name: 'did:web reply',
    valid: [JSON.stringify(documentOf(WEB))],
    mutate: jsonTextLike,
    read: (text) => resolve(WEB, { [`${SITE}/.well-known/did.json`]: text }),
  },
  {
    name: 'packed document',
    valid: [packed],
    mutate: bytesLike,
    read: (bytes) => unpackDocument(bytes, REBASED),
  },
  {
    name: 'JSON in a packed document',
    valid: [packed.subarray(7)],
    mutate: jsonBytesLike,
    read(json) {
      const header = Uint8Array.of(...packed.subarray(0, 5), json.length, json.length >> 8);
      return unpackDocument(Buffer.concat([header, json]), REBASED);
    },
  },
];
