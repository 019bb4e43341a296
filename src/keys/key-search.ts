import { type CurveName, isCurveName } from '../crypto/curves.ts';
import { type Jwk, thumbprintOf } from '../crypto/jwk.ts';
import { type PrivateKey, publicJwkOf } from '../crypto/private-key.ts';
import { deriveKey, documentKeyPath, saltedKeyPath } from './derivation.ts';

/** A public key as a document gives it. */
export interface WantedKey {
  publicJwk: Jwk;
  salt?: string;
}

export interface FoundKey {
  key: PrivateKey;
  path: string;
  /** For a numbered key. */
  index?: number;
}

/** How far past the last known numbered key a search goes. Discarded drafts leave gaps. */
export const SEARCH_GAP = 100;

/** The private key, if this seed and the salt give the public one. */
export function findSaltedKey(seed: Uint8Array, wanted: WantedKey): FoundKey | undefined {
  const { publicJwk, salt } = wanted;
  if (!salt || !isCurveName(publicJwk.crv)) return undefined;
  const path = saltedKeyPath(salt);
  const key = deriveKey(seed, path, publicJwk.crv);
  return thumbprintOf(publicJwkOf(key)) === thumbprintOf(publicJwk) ? { key, path } : undefined;
}

/** Tries the numbered keys in turn. Each that is wanted or already held takes the search further. */
export async function findNumberedKeys(
  seed: Uint8Array,
  publicJwks: Jwk[],
  { end, isHeld }: { end: number; isHeld: (keyId: string) => Promise<boolean> },
): Promise<FoundKey[]> {
  const wanted = new Map<string, CurveName>();
  for (const jwk of publicJwks) if (isCurveName(jwk.crv)) wanted.set(thumbprintOf(jwk), jwk.crv);

  const found: FoundKey[] = [];
  for (let index = 0; index < end && wanted.size > 0; index++) {
    const path = documentKeyPath(index);
    for (const curve of new Set(wanted.values())) {
      const key = deriveKey(seed, path, curve);
      const keyId = thumbprintOf(publicJwkOf(key));
      if (wanted.delete(keyId)) found.push({ key, path, index });
      else if (!(await isHeld(keyId))) continue;
      end = Math.max(end, index + 1 + SEARCH_GAP);
    }
  }
  return found;
}
