import { didIn } from '../../did/did.ts';
import { isCurveName } from '../../crypto/curves.ts';
import { didKeyOf, keyInDidJwk } from '../../did/single-key.ts';
import type { Records } from '../../vault/records.ts';
import type { Holders } from '../identities/holders.ts';
import { findIdentity, IDENTITIES } from '../identities/records.ts';
import { siteOfPrivateDid } from '../sites/site-keys.ts';

/** Whom a credential is bound to, in the person's terms. */
export type HolderView =
  | { kind: 'identity'; name: string }
  | { kind: 'site'; origin: string }
  | { kind: 'key' | 'someone-else' | 'nobody' };

export async function holderViewOf(
  holder: string | undefined,
  holders: Holders,
  records: Records,
): Promise<HolderView> {
  if (holder === undefined) return { kind: 'nobody' };
  if (!(await holders.canSignFor(holder))) {
    const identity = await findIdentity(records, holder);
    return identity?.watched === false
      ? { kind: 'identity', name: identity.name }
      : { kind: 'someone-else' };
  }

  // Two did:jwk can spell one key, as when only one has its salt.
  const names = namesOf(holder);
  for (const { did, name } of await records.list(IDENTITIES)) {
    const isHolder = did && namesOf(did).some((it) => names.includes(it));
    if (isHolder) return { kind: 'identity', name };
  }
  for (const did of names) {
    const origin = await siteOfPrivateDid(records, did);
    if (origin) return { kind: 'site', origin };
  }
  return { kind: 'key' };
}

/** A credential that is bound to a bare key has a did:jwk as its holder. We may know it as a did:key. */
export function namesOf(holder: string): string[] {
  const did = didIn(holder);
  if (!did?.startsWith('did:jwk:')) return [holder];
  try {
    const key = keyInDidJwk(did);
    return isCurveName(key.crv) ? [holder, didKeyOf(key)] : [holder];
  } catch {
    // It holds no usable key, so it has no other name.
    return [holder];
  }
}
