import type { Did } from '../../did/did.ts';
import type { VaultOptions } from '../../vault/vault.ts';
import { CONNECTIONS } from './sites.ts';

/** The DID that each connected site sees, by its origin. */
export type ConnectionSnapshot = Partial<Record<string, Did>>;

export const CONNECTION_SNAPSHOT: VaultOptions['snapshot'] = {
  collection: CONNECTIONS.name,
  async of(records): Promise<ConnectionSnapshot> {
    const connections = await records.list(CONNECTIONS);
    return Object.fromEntries(connections.map(({ origin, did }) => [origin, did]));
  },
};
