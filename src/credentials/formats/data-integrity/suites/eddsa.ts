import { TesseraError } from '../../../../base/errors.ts';
import { asList, type JsonObject, sameJson } from '../../../../base/json.ts';
import { concatBytes, toUtf8 } from '../../../../crypto/encoding.ts';
import { sha256 } from '../../../../crypto/hash.ts';
import { canonicalJson } from '../../../../crypto/jcs.ts';
import { fromMultibase, toMultibase } from '../../../../crypto/multikey.ts';
import { verifySignature } from '../../../../crypto/verify.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { CONTEXT_V2 } from '../../../core/data-model.ts';
import { findSigner } from '../check-proofs.ts';
import { checkPurposeAndDate } from '../proof.ts';
import { membersNaming, type ProofSuite } from '../suite.ts';

// Data Integrity EdDSA Cryptosuites 1.0. The suites differ only in how they canonicalise.

const DATA_INTEGRITY_CONTEXT = 'https://w3id.org/security/data-integrity/v2';
const ED25519_2020_CONTEXT = 'https://w3id.org/security/suites/ed25519-2020/v1';

// 64 bytes in base58. The length is checked first because decoding takes quadratic time.
const PROOF_VALUE = /^z[1-9A-HJ-NP-Za-km-z]{64,88}$/;

interface Canonicalization {
  /** The bytes that a proof with these members signs. */
  signingInput(document: JsonObject, options: JsonObject): Promise<Uint8Array>;
  /** What a new proof repeats of its document. */
  repeated?(document: JsonObject): JsonObject;
}

/** The proofs of a set share one document, whose graph is canonicalised only once. */
const graphHashes = new WeakMap<JsonObject, Promise<Uint8Array>>();

const RDFC: Canonicalization = {
  async signingInput(document, options) {
    const hashing = graphHashes.get(document) ?? hashGraph(document);
    graphHashes.set(document, hashing);
    const documentHash = await hashing;
    const optionsHash = await hashGraph({ ...options, '@context': document['@context'] });
    return concatBytes(optionsHash, documentHash);
  },
};

const JCS: Canonicalization = {
  signingInput: async (document, options) =>
    concatBytes(hashJson(options), hashJson(asSignedWith(options, document))),
  repeated: (document) => ({ '@context': document['@context'] }),
};

export const eddsaRdfc2022 = eddsaSuite('eddsa-rdfc-2022', RDFC);

export const eddsaJcs2022: ProofSuite = { ...eddsaSuite('eddsa-jcs-2022', JCS), isDefault: true };

export const ed25519Signature2020: ProofSuite = {
  ...eddsaSuite('Ed25519Signature2020', RDFC),
  contextsFor: () => [ED25519_2020_CONTEXT],
};

function eddsaSuite(id: string, canonical: Canonicalization): ProofSuite {
  return {
    id,
    label: `Data Integrity, ${id}`,
    contextsFor: (dataModel) => (dataModel === CONTEXT_V2 ? [] : [DATA_INTEGRITY_CONTEXT]),

    async verify(proof, verification) {
      const { proofValue = '', ...options } = proof;
      checkPurposeAndDate(proof, verification.role, verification.context.at);
      if (proof.verificationMethod === undefined)
        throw invalidCredential('The proof names no key.');
      if (!PROOF_VALUE.test(proofValue)) {
        throw invalidCredential('The proof\'s "proofValue" is not an Ed25519 signature in base58.');
      }
      const message = await canonical.signingInput(verification.document, options);
      return findSigner(proof, verification, (key) =>
        verifySignature('EdDSA', key, message, fromMultibase(proofValue)),
      );
    },

    async sign(document, signer, options) {
      if (signer.publicJwk.crv !== 'Ed25519') {
        const reason =
          'A Data Integrity proof needs an Ed25519 key, and this key is of another type.';
        throw new TesseraError('unsupported', reason, { entry: signer.kid, feature: id });
      }
      const proof = {
        ...membersNaming(id),
        verificationMethod: signer.kid,
        ...options,
        ...canonical.repeated?.(document),
      };
      const signature = await signer.sign(await canonical.signingInput({ ...document }, proof));
      return { ...document, proof: { ...proof, proofValue: toMultibase(signature) } };
    },
  };
}

/** Section 3.3.2: a later signer may have added contexts after those that this proof covers. */
function asSignedWith(options: JsonObject, document: JsonObject): JsonObject {
  const signed = options['@context'];
  if (signed === undefined) return document;

  const leading = asList(document['@context']).slice(0, asList(signed).length);
  if (!sameJson(leading, asList(signed))) {
    throw invalidCredential('The document\'s "@context" is not the one that was signed.');
  }
  return { ...document, '@context': signed };
}

function hashJson(value: JsonObject): Uint8Array {
  return sha256(toUtf8(canonicalJson(value)));
}

async function hashGraph(value: JsonObject): Promise<Uint8Array> {
  // The JSON-LD processor and the contexts are large, and most credentials need neither.
  const { canonicalRdf } = await import('../rdf/canonical-rdf.ts');
  return sha256(toUtf8(await canonicalRdf(value)));
}
