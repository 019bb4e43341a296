import { asSalt } from '../crypto/salt.ts';
import type { VerificationMethod } from './document.ts';

/** By thumbprint: every key that a DID has listed, with its salt if it has one. */
export type KeySalts = Map<string, string | undefined>;

/** A key's salt is its `kid`. Where the key is not a JWK, its method has that member. */
export function saltOf(method: VerificationMethod): string | undefined {
  return asSalt(method.publicKeyJwk?.kid ?? method.kid);
}
