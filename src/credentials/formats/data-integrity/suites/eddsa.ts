import { asList, type JsonObject, sameJson } from '../../../../base/json.ts';
import { concatBytes, toUtf8 } from '../../../../crypto/encoding.ts';
import { sha256 } from '../../../../crypto/hash.ts';
import { canonicalJson } from '../../../../crypto/jcs.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { CONTEXT_V2 } from '../../../core/data-model.ts';
import { DATA_INTEGRITY_CONTEXT, ED25519_2020_CONTEXT } from '../context-urls.ts';
import type { Proof } from '../proof.ts';

// Data Integrity EdDSA Cryptosuites 1.0. The suites differ only in how they canonicalise.

export type SuiteName = 'eddsa-jcs-2022' | 'eddsa-rdfc-2022' | 'Ed25519Signature2020';

const SUITE_NAMES: SuiteName[] = ['eddsa-jcs-2022', 'eddsa-rdfc-2022', 'Ed25519Signature2020'];

/** The members by which a proof names its suite. */
export function labelOf(suite: SuiteName): Pick<Proof, 'type' | 'cryptosuite'> {
  if (suite === 'Ed25519Signature2020') return { type: suite };
  return { type: 'DataIntegrityProof', cryptosuite: suite };
}

export function suiteOf({ type, cryptosuite }: Proof): SuiteName | undefined {
  return SUITE_NAMES.find((suite) => sameJson(labelOf(suite), { type, cryptosuite }));
}

/** The contexts that define a suite's terms, where the data model's own does not. */
export function contextsOf(suite: SuiteName, dataModel: string): string[] {
  if (suite === 'Ed25519Signature2020') return [ED25519_2020_CONTEXT];
  return dataModel === CONTEXT_V2 ? [] : [DATA_INTEGRITY_CONTEXT];
}

/** Gives the bytes that a proof signs. */
export type SigningInput = (suite: SuiteName, proof: Proof) => Promise<Uint8Array>;

/** The proofs of a set share one document, whose graph is canonicalised only once. */
export function signingInputFor(document: JsonObject): SigningInput {
  let graphHash: Promise<Uint8Array> | undefined;

  return async (suite, { proofValue, ...options }) => {
    if (suite === 'eddsa-jcs-2022') {
      return concatBytes(hashJson(options), hashJson(asSignedWith(options, document)));
    }
    graphHash ??= hashGraph(document);
    const documentHash = await graphHash;
    const optionsHash = await hashGraph({ ...options, '@context': document['@context'] });
    return concatBytes(optionsHash, documentHash);
  };
}

/** Section 3.3.2: a later signer may have added contexts after those that this proof covers. */
function asSignedWith(options: JsonObject, document: JsonObject): JsonObject {
  const signed = options['@context'];
  if (signed === undefined) return document;

  const leading = asList(document['@context']).slice(0, asList(signed).length);
  if (!sameJson(leading, asList(signed))) {
    throw invalidCredential('Its "@context" is not the one that was signed.');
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
