import { TesseraError } from '../../base/errors.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { Funds, Ledger } from '../../did/ledger.ts';
import { accountPath, ethereumAccountPath } from '../../keys/derivation.ts';
import type { StoredKey } from '../../keys/storage.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import { collection, type Records } from '../../vault/records.ts';

interface AccountRecord {
  index: number;
  name: string;
  key: StoredKey;
  ethereumKey: StoredKey;
}

/** An account as one network knows it. */
export interface Account {
  index: number;
  name: string;
  address: string;
}

export const ACCOUNTS = collection<AccountRecord>('accounts');

/** The keys that hold funds and control DIDs, all derived from the phrase. */
export class Accounts {
  constructor(
    private readonly vault: Records,
    private readonly keys: VaultKeyStorage,
  ) {}

  add(name: string, records: Records = this.vault): Promise<number> {
    return records.transact(async (tx) => {
      const [accounts, keys] = [await tx.list(ACCOUNTS), new VaultKeyStorage(tx)];
      const index = Math.max(-1, ...accounts.map((account) => account.index)) + 1;
      // Accounts from another phrase take places in the list, and leave no gaps in our own paths.
      for (let own = 0; ; own++) {
        const key = await keys.derive(accountPath(own));
        if (accounts.some((account) => account.key.keyId === key.keyId)) continue;
        const ethereumKey = await keys.derive(ethereumAccountPath(own), 'secp256k1');
        tx.put(ACCOUNTS, String(index), { index, name, key, ethereumKey });
        return index;
      }
    });
  }

  /** Adds the phrase's accounts until the one at this place in its paths is among them. */
  deriveUpTo(own: number): Promise<void> {
    return this.vault.transact(async (tx) => {
      const { keyId } = await new VaultKeyStorage(tx).derive(accountPath(own));
      for (let accounts = await tx.list(ACCOUNTS); ; accounts = await tx.list(ACCOUNTS)) {
        if (accounts.some(({ key }) => key.keyId === keyId)) return;
        await this.add(`Account ${accounts.length + 1}`, tx);
      }
    });
  }

  rename(index: number, name: string): Promise<void> {
    return this.vault.transact(async (tx) => {
      tx.put(ACCOUNTS, String(index), { ...(await this.#record(index)), name });
    });
  }

  /** Empty where there is no ledger, or one that has no accounts. */
  async on(ledger: Ledger | undefined): Promise<Account[]> {
    const funds = ledger?.funds;
    if (!funds) return [];
    return (await this.vault.list(ACCOUNTS))
      .sort((a, b) => a.index - b.index)
      .map((record) => {
        const { index, name } = record;
        return { index, name, address: funds.addressOf(keyFor(record, funds).publicJwk) };
      });
  }

  async get(ledger: Ledger, index: number): Promise<Account> {
    const account = (await this.on(ledger)).find((candidate) => candidate.index === index);
    if (!account) throw noSuchAccount();
    return account;
  }

  async signer({ funds }: Ledger, index: number): Promise<Signer> {
    return this.keys.signer(keyFor(await this.#record(index), funds));
  }

  /** The public key at this place in the phrase's paths, whether or not it is an account yet. */
  peek(funds: Funds, own: number): Promise<Jwk> {
    const pathOf = funds.curve === 'secp256k1' ? ethereumAccountPath : accountPath;
    return this.keys.peek(pathOf(own), funds.curve);
  }

  async #record(index: number): Promise<AccountRecord> {
    const record = await this.vault.get(ACCOUNTS, String(index));
    if (!record) throw noSuchAccount();
    return record;
  }
}

function keyFor({ key, ethereumKey }: AccountRecord, funds: Funds | undefined): StoredKey {
  return funds?.curve === 'secp256k1' ? ethereumKey : key;
}

function noSuchAccount(): TesseraError {
  return new TesseraError('not-in-wallet', 'This wallet has no such account.');
}
