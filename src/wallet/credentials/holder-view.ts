import { didIn } from '../../did/did.ts';
import { readablePublicKeyOf } from '../../did/method-key.ts';
import { isCurveName } from '../../crypto/curves.ts';
import { didJwk } from '../../methods/jwk/did-jwk.ts';
import { didKeyOf } from '../../did/single-key.ts';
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
  const names = await namesOf(holder);
  for (const { did, name } of await records.list(IDENTITIES)) {
    const isHolder = did && (await namesOf(did)).some((it) => names.includes(it));
    if (isHolder) return { kind: 'identity', name };
  }
  for (const did of names) {
    const origin = await siteOfPrivateDid(records, did);
    if (origin) return { kind: 'site', origin };
  }
  return { kind: 'key' };
}

/** A credential that is bound to a bare key has a did:jwk as its holder. We may know it as a did:key. */
export async function namesOf(holder: string): Promise<string[]> {
  const did = didIn(holder);
  if (!did || !didJwk.handles(did)) return [holder];
  try {
    const [method] = (await didJwk.resolve(did)).document.verificationMethod ?? [];
    const key = method && readablePublicKeyOf(method);
    return key && isCurveName(key.crv) ? [holder, didKeyOf(key)] : [holder];
  } catch {
    // It holds no usable key, so it has no other name.
    return [holder];
  }
}
