import type { DidResolver, ResolutionResult } from '../../did/resolver.ts';
import type { Credential, Encoded } from '../core/format.ts';
import { FORMATS } from '../formats/index.ts';

/**
 * Resolves DIDs, and the parties that a credential or a presentation names. Those helpers check no
 * signature, and throw for unreadable input.
 *
 * @example
 * const own: Resolver = createResolver({ networks });
 * const { didDocument } = await own.resolveIssuer(credential);
 * console.log(didDocument?.id); // → did:…
 */
export interface Resolver extends DidResolver {
  resolveIssuer(credential: Encoded): Promise<ResolutionResult>;
  resolveHolder(presentation: Encoded): Promise<ResolutionResult>;
  /** One result for each credential, in order. */
  resolveIssuers(presentation: Encoded): Promise<ResolutionResult[]>;
}

export function withPartyHelpers(resolver: DidResolver): Resolver {
  const issuerOf = ({ summary }: Credential): Promise<ResolutionResult> =>
    resolver.resolve(summary.issuer);

  return Object.freeze<Resolver>({
    ...resolver,
    resolveIssuer: async (credential) => issuerOf(FORMATS.parseCredential(credential)),
    resolveHolder: async (presentation) =>
      resolver.resolve(FORMATS.parsePresentation(presentation).holder ?? ''),
    resolveIssuers: async (presentation) =>
      Promise.all(FORMATS.credentialsIn(FORMATS.parsePresentation(presentation)).map(issuerOf)),
  });
}
