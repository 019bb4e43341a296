import type { DidResolver, ResolutionResult } from '../../did/resolver.ts';
import type { Encoded } from '../core/format.ts';
import { parseCredential, parsePresentation } from '../formats/index.ts';

/** The helpers read who is named. They check no signature, and throw for unreadable input. */
export interface Resolver extends DidResolver {
  resolveIssuer(credential: Encoded): Promise<ResolutionResult>;
  resolveHolder(presentation: Encoded): Promise<ResolutionResult>;
  /** One result for each credential, in order. */
  resolveIssuers(presentation: Encoded): Promise<ResolutionResult[]>;
}

export function withPartyHelpers(resolver: DidResolver): Resolver {
  const resolveIssuer = async (credential: Encoded): Promise<ResolutionResult> =>
    resolver.resolve(parseCredential(credential).summary.issuer);

  return Object.freeze<Resolver>({
    ...resolver,
    resolveIssuer,
    resolveHolder: async (presentation) => resolver.resolve(parsePresentation(presentation).holder),
    resolveIssuers: async (presentation) =>
      Promise.all(parsePresentation(presentation).credentials.map(resolveIssuer)),
  });
}
