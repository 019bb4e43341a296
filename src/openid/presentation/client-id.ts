import { invalidRequest, quoted } from './errors.ts';
import type { RequestParameters } from './parameters.ts';

const PREFIXES = ['redirect_uri', 'decentralized_identifier', 'x509_san_dns', 'x509_hash'] as const;

export interface ClientId {
  full: string;
  prefix: (typeof PREFIXES)[number];
  /** What follows the prefix. */
  name: string;
}

/** OpenID4VP 1.0, section 5.9. A verifier that cannot be identified is not answered at all. */
export function parseClientId(parameters: RequestParameters): ClientId {
  const { client_id: full, client_id_scheme: draftScheme } = parameters;
  if (full === undefined) throw invalidRequest('The request does not name its verifier.');

  const prefix = PREFIXES.find((known) => full.startsWith(`${known}:`));
  if (prefix) return { full, prefix, name: full.slice(prefix.length + 1) };

  // The drafts gave a DID no prefix, and at first sent the others as a parameter.
  if (full.startsWith('did:')) return { full, prefix: 'decentralized_identifier', name: full };
  const scheme = PREFIXES.find((known) => known === draftScheme);
  if (scheme) return { full, prefix: scheme, name: full };
  throw invalidRequest(`Tessera has no way to check a verifier that is named ${quoted(full)}.`);
}
