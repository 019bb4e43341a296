import { toMultibase } from '../../../../crypto/multikey.ts';
import { jwkToRaw } from '../../../../crypto/jwk.ts';
import {
  type DidDocument,
  RELATIONSHIPS,
  type VerificationMethod,
} from '../../../../did/document.ts';
import { fragmentOf } from '../../../../did/did.ts';
import { saltOf } from '../../../../did/method-key.ts';
import { METHOD_TYPES, normalDocument } from './normal-form.ts';
import { formatError } from './values.ts';

/** A document from the editor, as the Tangle holds it. Throws for what the format cannot hold. */
export function toPublishable(document: DidDocument): DidDocument {
  const result = { ...document };
  result.verificationMethod = document.verificationMethod?.map(withBareKey);
  for (const relationship of RELATIONSHIPS) {
    result[relationship] = document[relationship]?.map((entry) =>
      typeof entry === 'string' ? entry : withBareKey(entry),
    );
  }
  return normalDocument(result);
}

function withBareKey(method: VerificationMethod): VerificationMethod {
  const { publicKeyJwk: jwk, ...rest } = method;
  if (!jwk || method.publicKeyMultibase || method.publicKeyBase58) return method;
  if (jwk.crv !== 'Ed25519' && jwk.crv !== 'X25519') {
    throw formatError(
      `A Tangle document holds only Ed25519 and X25519 keys, and "${fragmentOf(method.id)}" ` +
        `is ${jwk.crv ?? jwk.kty}.`,
    );
  }
  const kid = saltOf(method);
  return {
    ...rest,
    type: METHOD_TYPES[jwk.crv],
    publicKeyMultibase: toMultibase(jwkToRaw(jwk)),
    ...(kid && { kid }),
  };
}
