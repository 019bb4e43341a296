import { isJwkMultikey, jwkFromMultikey } from '../../crypto/multikey.ts';
import { methodNameOf, methodSpecificIdOf } from '../../did/did.ts';
import type { DidMethod } from '../../did/method.ts';
import { didKeyOf, keyInDid, singleKeyDocument, soleKeyIdOf } from '../../did/single-key.ts';

export const didKey: DidMethod = {
  id: 'key',
  name: 'key',
  profile: {},
  lifecycle: { kind: 'key', curves: ['Ed25519', 'P-256', 'secp256k1'], didOf: didKeyOf },

  handles: (did) => methodNameOf(did) === 'key',

  async resolve(did, version) {
    const multikey = methodSpecificIdOf(did);
    const jwk = keyInDid(() => jwkFromMultikey(multikey));
    const id = soleKeyIdOf(did);

    const key = isJwkMultikey(multikey)
      ? {
          method: { id, controller: did, type: 'JsonWebKey2020', publicKeyJwk: jwk },
          context: 'https://w3id.org/security/suites/jws-2020/v1',
        }
      : {
          method: { id, controller: did, type: 'Multikey', publicKeyMultibase: multikey },
          context: 'https://w3id.org/security/multikey/v1',
        };
    return singleKeyDocument(did, { jwk, ...key }, version);
  },
};
