import type { DidSigner } from '../../credentials/core/format.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import { didJwkOf, didKeyOf, soleKeyIdOf } from '../../did/single-key.ts';
import type { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { OfferedCredential } from '../../openid/issuance/types.ts';

const MAX_COPIES = 10;

/**
 * Makes a key for each copy, so that no two verifiers ever see the same one. When the request fails,
 * nothing bound to them can arrive any more, and they are deleted.
 */
export async function withNewHolders<Reply>(
  keys: VaultKeyStorage,
  { binding, batchSize }: OfferedCredential,
  request: (holders: DidSigner[]) => Promise<Reply>,
): Promise<Reply> {
  const holders: DidSigner[] = [];
  while (binding && holders.length < Math.min(batchSize, MAX_COPIES)) {
    const key = await keys.generateUnlinked(binding.curve);
    const did = binding.by === 'did:key' ? didKeyOf(key.publicJwk) : didJwkOf(key.publicJwk);
    holders.push({ ...keys.signer(key), did, kid: soleKeyIdOf(did) });
  }

  try {
    return await request(holders);
  } catch (error) {
    for (const { publicJwk } of holders) await keys.delete(thumbprintOf(publicJwk));
    throw error;
  }
}
