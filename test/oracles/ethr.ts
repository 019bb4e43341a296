/** The official did:ethr resolver and did-jwt-vc, unmodified. */
import { type VerifiedCredential, verifyCredential } from 'did-jwt-vc';
import { type DIDResolutionResult, Resolver } from 'did-resolver';
import { JsonRpcProvider } from 'ethers';
import { getResolver } from 'ethr-did-resolver';
import type { Network } from '../../src/index.ts';

type EthrNetwork = Extract<Network, { ledger: 'ethr' }>;

export async function resolveOfficially(
  { name, urls, chainId, registry }: EthrNetwork,
  didUrl: string,
): Promise<DIDResolutionResult> {
  // Left to itself, ethers reuses recent answers and keeps asking a stopped node for its chain id.
  const provider = new JsonRpcProvider(urls[0], chainId, {
    staticNetwork: true,
    cacheTimeout: -1,
    batchMaxCount: 1,
  });
  try {
    const networks = [{ name, chainId, registry, provider, legacyNonce: false }];
    // The resolver's types name the CommonJS build of ethers.
    return await new Resolver(getResolver({ networks } as never)).resolve(didUrl);
  } finally {
    provider.destroy();
  }
}

/** Rejects unless the credential is valid. With `versionId`, by that version of its issuer. */
export function verifyOfficially(
  network: EthrNetwork,
  credentialJwt: string,
  { versionId }: { versionId?: string } = {},
): Promise<VerifiedCredential> {
  const query = versionId === undefined ? '' : `?versionId=${versionId}`;
  return verifyCredential(credentialJwt, {
    resolve: (didUrl) => resolveOfficially(network, didUrl.replace(/#.*/, '') + query),
  });
}
