import { TesseraError } from '../../../base/errors.ts';
import { asList, checkNesting, type JsonObject } from '../../../base/json.ts';
import { toTimestamp } from '../../../base/time.ts';
import {
  buildCredential,
  CONTEXT_V1,
  CONTEXT_V2,
  kindOfDocument,
  W3C_FORMAT,
} from '../../core/data-model.ts';
import type {
  CredentialFormat,
  FormatIssuer,
  IssueRequest,
  PresentOptions,
} from '../../core/format.ts';
import { requireHolder } from '../../signers/signer-keys.ts';
import { FORMAT_ID, readCredential, readPresentation, separateProofs } from './read.ts';
import type { ProofSuite } from './suite.ts';

const UNDEFINED_TERMS_CONTEXT = 'https://www.w3.org/ns/credentials/undefined-terms/v2';

type SigningSuite = ProofSuite & Required<Pick<ProofSuite, 'sign'>>;

export function dataIntegrityFormat(suites: readonly ProofSuite[]): CredentialFormat<'ldp_vc'> {
  const signing = suites.filter((suite): suite is SigningSuite => suite.sign !== undefined);
  return {
    ...W3C_FORMAT,
    id: FORMAT_ID,
    label: 'Data Integrity',
    fileExtension: 'json',
    issuers: signing.map(issuerWith),

    parse(encoded) {
      if (typeof encoded === 'string' || !('@context' in encoded)) return undefined;
      const read = kindOfDocument(encoded) === 'presentation' ? readPresentation : readCredential;
      return read(separateProofs(encoded, suites));
    },

    async present(credential, options) {
      const { encoded, suite } = separateProofs(credential.encoded as JsonObject, suites);
      if (suite?.derive) return suite.derive(encoded, options);

      // The credential's own suite is one that its verifier is sure to know.
      const chosen = signing.find((it) => it === suite) ?? signing.find((it) => it.isDefault);
      if (chosen) return presentWith(chosen, encoded, options);
      throw new TesseraError('unsupported', 'No proof suite can sign a presentation.');
    },
  };
}

function issuerWith(suite: SigningSuite): FormatIssuer {
  const { id, label, isDefault } = suite;
  const issue = (request: IssueRequest): Promise<JsonObject> => issueWith(suite, request);
  return { id, aliases: isDefault ? [FORMAT_ID] : [], label, hasIssuerName: true, issue };
}

/** An RDF suite refuses a claim that its signature would not cover. */
async function issueWith(suite: SigningSuite, request: IssueRequest): Promise<JsonObject> {
  const { dataModel = CONTEXT_V2 } = suite;
  const vocabulary = dataModel === CONTEXT_V2 ? [UNDEFINED_TERMS_CONTEXT] : [];
  const credential = {
    ...buildCredential(request, dataModel),
    '@context': [dataModel, ...vocabulary, ...(suite.contextsFor?.(dataModel) ?? [])],
  };
  checkNesting(credential, 'The credential');
  return suite.sign(credential, request.issuer, {
    created: toTimestamp(request.now),
    proofPurpose: 'assertionMethod',
  });
}

/** In the credential's own data model. */
function presentWith(
  suite: SigningSuite,
  credential: JsonObject,
  options: PresentOptions,
): Promise<JsonObject> {
  const { exchange, now, lifetime } = options;
  const holder = requireHolder(options);
  const { dataModel = asList(credential['@context'])[0] === CONTEXT_V1 ? CONTEXT_V1 : CONTEXT_V2 } =
    suite;
  const presentation = {
    '@context': [dataModel, ...(suite.contextsFor?.(dataModel) ?? [])],
    type: ['VerifiablePresentation'],
    holder: holder.did,
    verifiableCredential: [credential],
  };
  return suite.sign(presentation, holder, {
    created: toTimestamp(now),
    expires: toTimestamp(now + lifetime),
    proofPurpose: 'authentication',
    challenge: exchange.nonce,
    domain: exchange.audience,
  });
}
