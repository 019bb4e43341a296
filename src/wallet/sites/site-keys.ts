import type { Did } from '../../did/did.ts';
import { siteKeyPath } from '../../keys/derivation.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import { didKeyOf } from '../../did/single-key.ts';
import { collection, type Records } from '../../vault/records.ts';

/** By DID. It outlives a connection, because credentials issued to the DID do. */
export const SITE_OF_DID = collection<string>('site-dids');

/** The did:key that only this site sees. The phrase and the origin always give the same one. */
export async function privateDidFor(records: Records, origin: string): Promise<Did> {
  return didKeyOf(await new VaultKeyStorage(records).peek(siteKeyPath(origin)));
}

/** Makes the wallet ready to sign as the site's private DID. */
export function usePrivateDid(records: Records, origin: string): Promise<Did> {
  return records.transact(async (tx) => {
    const key = await new VaultKeyStorage(tx).derive(siteKeyPath(origin));
    const did = didKeyOf(key.publicJwk);
    if (!(await tx.get(SITE_OF_DID, did))) tx.put(SITE_OF_DID, did, origin);
    return did;
  });
}

export function siteOfPrivateDid(records: Records, did: string): Promise<string | undefined> {
  return records.get(SITE_OF_DID, did);
}
