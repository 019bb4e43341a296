import '../library.ts';
import { getOpenid4vpClientId } from '@openid4vc/openid4vp';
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

  const prefixed = readPrefixed(full);
  if (prefixed) return prefixed;

  // Early drafts sent the prefix as a parameter, which the library would let override a real one.
  const scheme = PREFIXES.find((known) => known === draftScheme);
  if (scheme) return { full, prefix: scheme, name: full };
  throw invalidRequest(`Tessera has no way to check a verifier that is named ${quoted(full)}.`);
}

function readPrefixed(full: string): ClientId | undefined {
  try {
    const read = getOpenid4vpClientId({ clientId: full, responseMode: undefined });
    const prefix = PREFIXES.find((known) => known === read.clientIdPrefix);
    return prefix && { full, prefix, name: read.clientIdIdentifier };
  } catch {
    // It throws for a prefix that it does not know.
    return undefined;
  }
}
