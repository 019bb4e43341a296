import type { PathPattern } from '../core/claims.ts';

/**
 * A query in the Digital Credentials Query Language of OpenID4VP 1.0, section 6.
 *
 * @example
 * const query: DcqlQuery = {
 *   credentials: [{ id: 'card', format: 'dc+sd-jwt', meta: { vct_values: ['Membership'] } }],
 * };
 * await window.identity?.requestPresentation({ query, nonce });
 */
export interface DcqlQuery {
  credentials: CredentialQuery[];
  credential_sets?: CredentialSetQuery[];
}

export interface CredentialQuery {
  id: string;
  format: string;
  multiple?: boolean;
  meta?: { type_values?: string[][]; vct_values?: string[]; [name: string]: unknown };
  claims?: ClaimQuery[];
  claim_sets?: string[][];
  trusted_authorities?: { type: string; values: string[] }[];
  require_cryptographic_holder_binding?: boolean;
}

export interface ClaimQuery {
  id?: string;
  path: PathPattern;
  values?: (string | number | boolean)[];
}

export interface CredentialSetQuery {
  options: string[][];
  required?: boolean;
  purpose?: unknown;
}
