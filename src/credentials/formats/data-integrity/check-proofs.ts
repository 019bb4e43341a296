import { shorten } from '../../../base/display/text.ts';
import { TesseraError } from '../../../base/errors.ts';
import type { Jwk } from '../../../crypto/jwk.ts';
import { fromMultibase } from '../../../crypto/multikey.ts';
import { verifySignature } from '../../../crypto/verify.ts';
import { didIn } from '../../../did/did.ts';
import { checkFromError, invalidCredential } from '../../core/checks.ts';
import type { Proven, VerifyContext } from '../../core/format.ts';
import { keysOfDid, PURPOSES, type Role } from '../../signers/signer-keys.ts';
import { checkNotPostdated, namesKeyOf, type Proof, type Secured } from './proof.ts';
import { type SigningInput, signingInputFor, suiteOf } from './suites/eddsa.ts';

// 64 bytes in base58. The length is checked first because decoding takes quadratic time.
const PROOF_VALUE = /^z[1-9A-HJ-NP-Za-km-z]{64,88}$/;

interface Verification {
  /** The issuer or the holder. */
  party: string;
  role: Role;
  pinnedKey?: Jwk;
  hasOneProof: boolean;
  signingInput: SigningInput;
  context: VerifyContext;
}

/** Every proof must hold, and at least one must be the party's own. */
export async function checkProofs(
  { document, proofs }: Secured,
  party: string,
  role: Role,
  context: VerifyContext,
): Promise<Proven> {
  const verification: Verification = {
    party,
    role,
    pinnedKey: role === 'issuer' ? context.issuerKey : undefined,
    hasOneProof: proofs.length === 1,
    signingInput: signingInputFor(document),
    context,
  };
  const signers = await allOrWorst(proofs.map((proof) => checkProof(proof, verification)));
  const own = signers.find((signer) => signer !== 'other');
  if (own) return own;

  if (didIn(party) ?? verification.pinnedKey) {
    throw invalidCredential(`It was signed, but not with a key of the ${role}.`);
  }
  const reason = `The ${role} is not named by a DID, so nothing ties the signing key to it.`;
  throw new TesseraError('unsupported', reason);
}

/** A proof that cannot be checked must not hide one that is forged. */
async function allOrWorst<T>(attempts: Promise<T>[]): Promise<T[]> {
  for (const result of await Promise.allSettled(attempts)) {
    if (result.status === 'fulfilled') continue;
    if (checkFromError('signature', result.reason).outcome === 'invalid') throw result.reason;
  }
  return Promise.all(attempts);
}

async function checkProof(proof: Proof, verification: Verification): Promise<Proven | 'other'> {
  const { party, role, pinnedKey, hasOneProof, context } = verification;
  const isSignedBy = await readSignature(proof, verification);
  const isOwn = namesKeyOf(proof, party);

  if (pinnedKey) {
    if (await isSignedBy(pinnedKey)) return { keyId: pinnedKey.kid };
    if (isOwn || hasOneProof) throw mismatch(`The ${role}'s`);
  }

  const did = didIn(proof.verificationMethod);
  if (!did) throw new TesseraError('unsupported', 'The signing key is not named by a DID.');
  for (const { jwk, keyId } of await keysOfDid(did, proof.verificationMethod, role, context)) {
    if (await isSignedBy(jwk)) return isOwn ? { keyId } : 'other';
  }
  throw mismatch(isOwn ? `The ${role}'s` : 'A');
}

/** Checks all that needs no key, and returns the test for a key. */
async function readSignature(
  proof: Proof,
  { role, signingInput, context }: Verification,
): Promise<(key: Jwk) => Promise<boolean>> {
  const suite = suiteOf(proof);
  if (!suite) {
    const name = shorten(proof.cryptosuite ?? proof.type);
    throw new TesseraError('unsupported', `Proofs of the kind ${name} are not supported.`);
  }
  if (proof.previousProof !== undefined) {
    throw new TesseraError('unsupported', 'Chains of proofs are not supported.');
  }

  const { proofPurpose, verificationMethod, proofValue = '' } = proof;
  if (proofPurpose !== PURPOSES[role].relationship) {
    throw invalidCredential(`The proof's purpose is not "${PURPOSES[role].relationship}".`);
  }
  if (verificationMethod === undefined) throw invalidCredential('The proof names no key.');
  if (!PROOF_VALUE.test(proofValue)) {
    throw invalidCredential('The proof\'s "proofValue" is not an Ed25519 signature in base58.');
  }
  checkNotPostdated(proof, context.at);

  const message = await signingInput(suite, proof);
  return (key) => verifySignature('EdDSA', key, message, fromMultibase(proofValue));
}

function mismatch(whose: string): TesseraError {
  return invalidCredential(`${whose} signature does not match: it is forged or was altered.`);
}
