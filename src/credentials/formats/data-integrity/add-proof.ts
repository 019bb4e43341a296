import { TesseraError } from '../../../base/errors.ts';
import type { JsonObject } from '../../../base/json.ts';
import { toMultibase } from '../../../crypto/multikey.ts';
import type { DidSigner } from '../../core/format.ts';
import { labelOf, signingInputFor, type SuiteName } from './suites/eddsa.ts';

export async function addProof(
  document: JsonObject,
  suite: SuiteName,
  signer: DidSigner,
  options: JsonObject,
): Promise<JsonObject> {
  if (signer.publicJwk.crv !== 'Ed25519') {
    const reason = 'A Data Integrity proof needs an Ed25519 key, and this key is of another type.';
    throw new TesseraError('unsupported', reason);
  }

  const proof = {
    ...labelOf(suite),
    verificationMethod: signer.kid,
    ...options,
    ...(suite === 'eddsa-jcs-2022' && { '@context': document['@context'] }),
  };
  const signature = await signer.sign(await signingInputFor(document)(suite, proof));
  return { ...document, proof: { ...proof, proofValue: toMultibase(signature) } };
}
