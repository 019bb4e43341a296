import type { CredentialSummary } from '../../credentials/core/format.ts';
import { didIn, fragmentOf } from '../../did/did.ts';
import { absoluteId, methodsFor } from '../../did/document.ts';
import { isKeyDid } from '../../did/single-key.ts';
import type { Records } from '../../vault/records.ts';
import type { Holders } from '../identities/holders.ts';
import { Keyring } from '../identities/keyring.ts';
import { CHAIN_STATES } from '../identities/records.ts';

/** Why the wallet cannot sign a presentation of a credential, however valid that is. */
export type Obstacle = 'no-key' | 'key-removed' | 'holder-deactivated' | 'holder-gone';

export type Binding = Pick<CredentialSummary, 'holder' | 'holderKeyId'>;

/** The id of the one key in its holder's document that can present it. Undefined if any can. */
export function boundKeyIdOf({ holderKeyId }: Binding): string | undefined {
  const did = didIn(holderKeyId);
  if (!did || isKeyDid(did) || !holderKeyId?.includes('#')) return undefined;
  return `${did}#${fragmentOf(holderKeyId)}`;
}

/** Goes by what the ledgers last said, and looks at each holder once. Make one for each task. */
export function obstacleFinder(
  holders: Holders,
  records: Records,
): (binding: Binding) => Promise<Obstacle | undefined> {
  const found = new Map<string, Promise<Obstacle | undefined>>();

  async function find(holder: string, keyId?: string): Promise<Obstacle | undefined> {
    const did = didIn(holder);
    const state = did && !isKeyDid(did) ? await records.get(CHAIN_STATES, did) : undefined;
    if (!state) return (await holders.canSignFor(holder)) ? undefined : 'no-key';
    if (!state.resolved) return 'holder-gone';

    const { document, metadata } = state.resolved;
    if (metadata.deactivated) return 'holder-deactivated';
    if (await new Keyring(records).signerFor(document, 'authentication', keyId)) return undefined;

    const listed = methodsFor(document, 'authentication').map(({ id }) => absoluteId(document, id));
    return keyId === undefined || listed.includes(keyId) ? 'no-key' : 'key-removed';
  }

  return async (binding) => {
    const { holder } = binding;
    if (holder === undefined) return undefined;
    const keyId = boundKeyIdOf(binding);
    const finding = found.get(keyId ?? holder) ?? find(holder, keyId);
    found.set(keyId ?? holder, finding);
    return finding;
  };
}
