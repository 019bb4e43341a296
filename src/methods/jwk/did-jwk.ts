import { jsonToBase64url } from '../../crypto/encoding.ts';
import { bareJwk } from '../../crypto/jwk.ts';
import { type Did, methodNameOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { didJwkOf, keyInDidJwk, singleKeyDocument, soleKeyIdOf } from '../../did/single-key.ts';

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
    const jwk = keyInDidJwk(did);
    const id = soleKeyIdOf(did);
    const method = { id, controller: did, type: 'JsonWebKey2020', publicKeyJwk: jwk };
    const context = 'https://w3id.org/security/suites/jws-2020/v1';
    return singleKeyDocument(did, { jwk, method, context }, version);
  },
};
