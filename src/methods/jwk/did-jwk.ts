import { parseWith } from '../../base/schema.ts';
import { jsonFromBase64url, jsonToBase64url } from '../../crypto/encoding.ts';
import { bareJwk, type Jwk, publicJwkSchema } from '../../crypto/jwk.ts';
import { type Did, methodNameOf, methodSpecificIdOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { keyInDid, singleKeyDocument } from '../../did/single-key.ts';

export function didJwkOf(publicJwk: Jwk): Did {
  return `did:jwk:${jsonToBase64url(bareJwk(publicJwk))}` as Did;
}

export const didJwk: DidMethod = {
  id: 'jwk',
  name: 'jwk',
  fromKey: { curves: ['Ed25519', 'P-256', 'secp256k1'], didOf: didJwkOf },

  handles: (did) => methodNameOf(did) === 'jwk',

  async resolve(did, version) {
    const jwk = keyInDid(() => {
      const json = jsonFromBase64url(methodSpecificIdOf(did), 'invalid-key', 'The key');
      return parseWith(publicJwkSchema, json, 'invalid-key', 'The key');
    });
    const method = { id: `${did}#0`, controller: did, type: 'JsonWebKey2020', publicKeyJwk: jwk };
    const context = 'https://w3id.org/security/suites/jws-2020/v1';
    return singleKeyDocument(did, { jwk, method, context }, version);
  },
};
