import { FormatRegistry } from '../core/registry.ts';
import { dataIntegrityFormat } from './data-integrity/index.ts';
import { PROOF_SUITES } from './data-integrity/suites/index.ts';
import { jwtFormat } from './jose/jwt/index.ts';
import { sdJwtFormat } from './jose/sd-jwt/index.ts';

/** The two token formats between them take any text, so a new format goes before them. */
const LISTED = [sdJwtFormat, jwtFormat, dataIntegrityFormat(PROOF_SUITES)];

export type FormatId = (typeof LISTED)[number]['id'];

export const FORMATS = new FormatRegistry(LISTED, new Map([['mso_mdoc', 'an mdoc']]));
