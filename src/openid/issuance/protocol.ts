import type { FormatRegistry } from '../../credentials/core/registry.ts';
import type { Configuration, IssuerMetadata, ServerMetadata } from './schemas.ts';
import type { Offer } from './types.ts';

/** The oldest text whose credential request the issuer needs. Draft 14 takes that of draft 13. */
export type Dialect = 'draft-13' | 'draft-15' | '1.0';

/** What `Offer.protocol` holds. */
export interface Protocol {
  issuer: Pick<
    IssuerMetadata,
    'credential_endpoint' | 'nonce_endpoint' | 'deferred_credential_endpoint'
  >;
  server: ServerMetadata;
  /** Whether the metadata names authorization servers, which must then be told the issuer. */
  delegates: boolean;
  dialect: Dialect;
  configurations: Record<string, Pick<Configuration, RequestedBy>>;
  preAuthorizedCode?: string;
  issuerState?: string;
}

type RequestedBy = 'format' | 'scope' | 'vct' | 'doctype' | 'credential_definition';

/** Checked when the offer was resolved, and kept in the vault since. */
export function protocolOf(offer: Offer): Protocol {
  return offer.protocol as unknown as Protocol;
}

/** Metadata states no version, so it is told by the members that each version brought. */
export function dialectOf(
  issuer: IssuerMetadata,
  configurations: Configuration[],
  formats: FormatRegistry,
): Dialect {
  if (configurations.some((it) => it.credential_metadata)) return '1.0';
  const hasNewName = ({ format }: Configuration): boolean =>
    formats.all.some(({ id, sinceDraft = 0 }) => id === format && sinceDraft >= 15);
  const isSinceDraft15 =
    issuer.nonce_endpoint !== undefined ||
    configurations.some((it) => hasNewName(it) || Array.isArray(it.claims));
  if (!isSinceDraft15) return 'draft-13';
  return configurations.some((it) => it.display ?? it.claims) ? 'draft-15' : '1.0';
}
