import type { Fetch } from '../../base/http.ts';
import type { Clock } from '../../base/time.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import type { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { SessionStore } from '../../vault/store.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Accounts } from './accounts.ts';
import type { Monitor } from './monitor.ts';
import type { Networks } from './networks.ts';

/** What every part of the wallet stands on. */
export interface Context {
  vault: Vault;
  keys: VaultKeyStorage;
  accounts: Accounts;
  networks: Networks;
  formats: FormatRegistry;
  monitor: Monitor;
  sessionStore: SessionStore;
  clock: Clock;
  fetch: Fetch;
}
