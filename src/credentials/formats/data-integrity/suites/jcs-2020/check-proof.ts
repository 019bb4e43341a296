import { shorten } from '../../../../../base/display/text.ts';
import { TesseraError } from '../../../../../base/errors.ts';
import type { JsonObject } from '../../../../../base/json.ts';
import { hasJcsSignature } from '../../../../../crypto/jcs-signature.ts';
import { didIn, fragmentOf } from '../../../../../did/did.ts';
import { absoluteId, methodsOf } from '../../../../../did/document.ts';
import { publicKeyOf } from '../../../../../did/method-key.ts';
import { invalidCredential } from '../../../../core/checks.ts';
import { checkNotPostdated } from '../../proof.ts';
import type { Proven, VerifyContext } from '../../../../core/format.ts';
import {
  activeDocument,
  type CandidateKey,
  keyIdIn,
  keysOfDid,
  PURPOSES,
  type Role,
  withOwnId,
} from '../../../../signers/signer-keys.ts';
import { type JcsProof, separateProof } from './proof.ts';

/** Its tag is base58, which has no zero, while every later did:iota has one that starts with 0x. */
const TANGLE_DID = /^did:iota:([a-z\d]{1,6}:)?[1-9A-HJ-NP-Za-km-z]{32,44}$/;

/** `signed` is in the normal form, and `party` is its issuer or its holder. */
export async function checkJcsProof(
  signed: JsonObject,
  party: string,
  role: Role,
  context: VerifyContext,
): Promise<Proven> {
  const { proof } = separateProof(signed);
  const { relationship } = PURPOSES[role];
  if (proof.proofPurpose !== undefined && proof.proofPurpose !== relationship) {
    throw invalidCredential(`The proof's purpose is not "${relationship}".`);
  }
  checkNotPostdated(proof, context.at);

  for (const { jwk, keyId } of await keysFor(proof, party, role, context)) {
    if (jwk.crv === 'Ed25519' && (await hasJcsSignature(signed, jwk))) return { keyId };
  }
  throw invalidCredential(`The ${role}'s signature does not match: it is forged or was altered.`);
}

async function keysFor(
  { verificationMethod: kid, proofPurpose }: JcsProof,
  party: string,
  role: Role,
  context: VerifyContext,
): Promise<CandidateKey[]> {
  if (role === 'issuer' && context.issuerKey) return [withOwnId(context.issuerKey)];

  const did = didIn(party);
  if (!did) {
    const reason = `The ${role} is not named by a DID, so nothing ties the signing key to it.`;
    throw new TesseraError('unsupported', reason);
  }
  // Only on the Tangle may any key sign. Were that so for every DID, a key meant for signing in
  // could issue credentials just by choosing this proof type.
  if (proofPurpose !== undefined || !TANGLE_DID.test(did))
    return keysOfDid(did, kid, role, context);

  const document = await activeDocument(did, role, context);
  const id = kid.startsWith('did:') ? kid : `${document.id}#${fragmentOf(kid)}`;
  const method = methodsOf(document).find((each) => absoluteId(document, each.id) === id);
  if (!method) throw invalidCredential(`The ${role} has no key named "${shorten(kid)}".`);
  return [{ jwk: publicKeyOf(method), keyId: keyIdIn(document, method) }];
}
