import { shorten } from '../../../base/display/text.ts';
import { TesseraError } from '../../../base/errors.ts';
import type { Jwk } from '../../../crypto/jwk.ts';
import { didIn } from '../../../did/did.ts';
import { checkFromError, invalidCredential } from '../../core/checks.ts';
import type { Proven } from '../../core/format.ts';
import { keysOfDid, pinnedKeyOf, type Role, signatureMismatch } from '../../signers/signer-keys.ts';
import { namesKeyOf, type Proof } from './proof.ts';
import { type ProofSuite, suiteOf, type Verification } from './suite.ts';

/** Every proof must hold, and at least one must be the party's own. */
export async function checkProofs(
  proofs: Proof[],
  suites: readonly ProofSuite[],
  verification: Verification,
): Promise<Proven> {
  const { party, role, context } = verification;
  const signers = await allOrWorst(proofs.map((proof) => checkProof(proof, suites, verification)));
  const own = signers.find((signer) => signer !== 'other');
  if (own) return own;

  if (!didIn(party) && !pinnedKeyOf(role, context)) throw notNamedByDid(role);
  throw invalidCredential(`The document was signed, but not with a key of the ${role}.`);
}

/** A proof that cannot be checked must not hide one that is forged. */
async function allOrWorst<T>(attempts: Promise<T>[]): Promise<T[]> {
  for (const result of await Promise.allSettled(attempts)) {
    if (result.status === 'fulfilled') continue;
    if (checkFromError('signature', result.reason).outcome === 'invalid') throw result.reason;
  }
  return Promise.all(attempts);
}

async function checkProof(
  proof: Proof,
  suites: readonly ProofSuite[],
  verification: Verification,
): Promise<Proven | 'other'> {
  const suite = suiteOf(proof, suites);
  if (!suite) {
    const feature = shorten(proof.cryptosuite ?? proof.type);
    throw new TesseraError('unsupported', `Proofs of the kind ${feature} are not supported.`, {
      feature,
    });
  }
  if (proof.previousProof !== undefined) {
    throw new TesseraError('unsupported', 'Chains of proofs are not supported.');
  }
  return suite.verify(proof, verification);
}

/** For suites: tries the verifier's pinned key, and then the key that the proof names. */
export async function findSigner(
  proof: Proof,
  { party, role, hasOneProof, context }: Verification,
  isSignedBy: (key: Jwk) => Promise<boolean>,
): Promise<Proven | 'other'> {
  const isOwn = namesKeyOf(proof, party);
  const pinned = pinnedKeyOf(role, context);
  if (pinned) {
    if (await isSignedBy(pinned.jwk)) return { keyId: pinned.keyId };
    if (isOwn || hasOneProof) throw signatureMismatch(role);
  }

  const did = didIn(proof.verificationMethod);
  if (!did) throw new TesseraError('unsupported', 'The signing key is not named by a DID.');
  for (const { jwk, keyId } of await keysOfDid(did, proof.verificationMethod, role, context)) {
    if (await isSignedBy(jwk)) return isOwn ? { keyId } : 'other';
  }
  if (isOwn) throw signatureMismatch(role);
  throw invalidCredential('A signature does not match: it is forged or was altered.', { did });
}

export function notNamedByDid(role: Role): TesseraError {
  const reason = `The ${role} is not named by a DID, so nothing ties the signing key to it.`;
  return new TesseraError('unsupported', reason);
}
