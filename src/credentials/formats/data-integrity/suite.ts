import type { JsonObject } from '../../../base/json.ts';
import type { DidSigner, PresentOptions, Proven, VerifyContext } from '../../core/format.ts';
import type { Role } from '../../signers/signer-keys.ts';
import type { Proof } from './proof.ts';

/** A document whose proofs are being checked. */
export interface Verification {
  /** Without its proofs. */
  document: JsonObject;
  /** The issuer or the holder. */
  party: string;
  role: Role;
  hasOneProof: boolean;
  context: VerifyContext;
}

/** All that Data Integrity knows about one kind of proof. */
export interface ProofSuite {
  /** The `cryptosuite` of a `DataIntegrityProof`, or the `type` of an older proof. */
  readonly id: string;
  readonly label: string;
  /** It can sign any JSON, and so serves where no suite is named. */
  readonly isDefault?: boolean;
  /** The first context of the one data model that its verifiers read, if they read only one. */
  readonly dataModel?: string;
  /** The contexts that define its terms, where the data model's own does not. */
  contextsFor?(dataModel: string): string[];
  /**
   * For a `type` that signs a rewriting of the document, which is then all that may be read. Such a
   * proof is never one of a set, and can only be the issuer's or the holder's own.
   */
  normalize?(secured: JsonObject): JsonObject;

  /** Throws unless the proof holds. `other` is a sound proof by someone else than the party. */
  verify(proof: Proof, verification: Verification): Promise<Proven | 'other'>;
  /** Gives the document with its proof, which has the members of `options`. */
  sign?(document: JsonObject, signer: DidSigner, options: JsonObject): Promise<JsonObject>;
  /** Makes a presentation from the issuer's proof alone. */
  derive?(credential: JsonObject, options: PresentOptions): Promise<JsonObject>;
}

export function suiteOf(
  { type, cryptosuite }: Proof,
  suites: readonly ProofSuite[],
): ProofSuite | undefined {
  return suites.find(({ id }) => {
    const named = membersNaming(id);
    return named.type === type && named.cryptosuite === cryptosuite;
  });
}

/** Cryptosuites are named in lower case, and the proof types from before them with a capital. */
export function membersNaming(id: string): Pick<Proof, 'type' | 'cryptosuite'> {
  return /^[A-Z]/.test(id) ? { type: id } : { type: 'DataIntegrityProof', cryptosuite: id };
}
