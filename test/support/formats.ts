// Short ways to call the formats that Tessera comes with.
import { PROOF_SUITES } from '../../src/credentials/formats/data-integrity/suites/index.ts';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import * as queries from '../../src/credentials/query/match.ts';
import * as pasted from '../../src/credentials/verification/pasted-text.ts';

export const parseSigned = (input) => FORMATS.parse(input);
export const parseCredential = (input) => FORMATS.parseCredential(input);
export const itemsIn = (text) => pasted.itemsIn(text, FORMATS);
export const parseQuery = (input) => queries.parseQuery(input, FORMATS);
export const matchCredential = (query, held) => queries.matchCredential(query, held, FORMATS);

export const issue = (format, request) => FORMATS.issue(format, request);
export const issueEncoded = (format, request) => FORMATS.issuerFor(format).issue(request);

export const presentCredential = (credential, { audience, nonce, ...options }) =>
  FORMATS.present(credential, { ...options, exchange: { audience, nonce } });

export const addProof = (document, suite, signer, options) =>
  PROOF_SUITES.find(({ id }) => id === suite).sign(document, signer, options);
