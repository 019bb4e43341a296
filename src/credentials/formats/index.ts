import { TesseraError } from '../../base/errors.ts';
import { checkNesting, isObject } from '../../base/json.ts';
import { invalidCredential } from '../core/checks.ts';
import { dataIntegrityFormat } from './data-integrity/index.ts';
import type { Credential, CredentialFormat, FormatId, Presentation } from '../core/format.ts';
import { jwtFormat } from './jose/jwt/index.ts';
import { sdJwtFormat } from './jose/sd-jwt/index.ts';

export const FORMATS: Record<FormatId, CredentialFormat> = {
  jwt_vc_json: jwtFormat,
  'dc+sd-jwt': sdJwtFormat,
  ldp_vc: dataIntegrityFormat,
};

const MAX_CREDENTIAL_SIZE = 2 * 1024 * 1024;

/** Takes apart a credential, a presentation or a sign-in token. It checks no signature. */
export function parseSigned(input: unknown): Credential | Presentation {
  const encoded = typeof input === 'string' ? input.trim() : input;
  if (typeof encoded !== 'string' && !isObject(encoded)) {
    throw invalidCredential('A credential is a token or a JSON object.');
  }

  checkNesting(encoded, 'The credential');
  const size = (typeof encoded === 'string' ? encoded : JSON.stringify(encoded)).length;
  if (size > MAX_CREDENTIAL_SIZE) {
    throw new TesseraError('too-large', 'The credential is larger than 2 MB.');
  }

  for (const format of Object.values(FORMATS)) {
    const parsed = format.parse(encoded);
    if (parsed) return parsed;
  }
  throw new TesseraError('unsupported', 'This is not in a credential format that Tessera knows.');
}

export function parseCredential(input: unknown): Credential {
  const parsed = parseSigned(input);
  if (parsed.kind === 'credential') return parsed;
  throw invalidCredential(`This is a ${parsed.kind} and not a credential.`);
}

export function parsePresentation(input: unknown): Presentation {
  const parsed = parseSigned(input);
  if (parsed.kind !== 'credential') return parsed;
  throw invalidCredential('This is a credential and not a presentation.');
}
