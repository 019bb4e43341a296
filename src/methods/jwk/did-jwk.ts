import { parseWith } from '../../base/schema.ts';
import { jsonFromBase64url, jsonToBase64url } from '../../crypto/encoding.ts';
import { bareJwk, publicJwkSchema } from '../../crypto/jwk.ts';
import { type Did, methodNameOf, methodSpecificIdOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { didJwkOf, keyInDid, singleKeyDocument, soleKeyIdOf } from '../../did/single-key.ts';

export const didJwk: DidMethod = {
  id: 'jwk',
  name: 'jwk',
  profile: {},
  lifecycle: {
    kind: 'key',
    curves: ['Ed25519', 'P-256', 'secp256k1'],
    didOf: didJwkOf,
    didOfSaltedKey: (jwk, kid) => `did:jwk:${jsonToBase64url({ ...bareJwk(jwk), kid })}` as Did,
  },

  handles: (did) => methodNameOf(did) === 'jwk',

  async resolve(did, version) {
    const jwk = keyInDid(() => {
      const json = jsonFromBase64url(methodSpecificIdOf(did), 'invalid-key', 'The key');
      return parseWith(publicJwkSchema, json, 'invalid-key', 'The key');
    });
    const id = soleKeyIdOf(did);
    const method = { id, controller: did, type: 'JsonWebKey2020', publicKeyJwk: jwk };
    const context = 'https://w3id.org/security/suites/jws-2020/v1';
    return singleKeyDocument(did, { jwk, method, context }, version);
  },
};
