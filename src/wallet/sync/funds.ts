import type { Amount, Currency } from '../../base/display/amounts.ts';
import { hasCode } from '../../base/errors.ts';
import { supported } from '../../did/registry.ts';
import type { Account } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import type { LedgerSync } from './ledger-sync.ts';

export interface AccountBalance extends Account {
  /** Absent when the network could not be asked. */
  balance?: Amount;
  faucetPage?: string;
}

export interface FundsOverview {
  /** Absent when only the network can tell, and could not be asked. */
  currency?: Currency;
  accounts: AccountBalance[];
  hasFaucet: boolean;
  problem?: string;
}

/** Balances and test funds. Sending is a ledger write like any other. */
export class WalletFunds {
  constructor(
    private readonly context: Context,
    private readonly sync: LedgerSync,
  ) {}

  /** Looking at a network's addresses puts them to use, so from then on the wallet follows them. */
  async overview(networkId: string): Promise<FundsOverview> {
    const ledger = await this.context.networks.ledger(networkId);
    const funds = supported(ledger.funds, 'funds');
    const own = await this.context.accounts.on(ledger);
    const accounts: AccountBalance[] = own.map((account) => ({
      ...account,
      faucetPage: funds.faucetPage?.(account.address),
    }));
    const overview: FundsOverview = { accounts, hasFaucet: Boolean(funds.requestFunds) };

    try {
      overview.currency = await funds.currency();
      await this.sync.followAccounts(ledger);
      for (const account of accounts) account.balance = await funds.balanceOf(account.address);
      return overview;
    } catch (error) {
      if (!hasCode(error, 'unreachable')) throw error;
      return { ...overview, problem: error.message };
    }
  }

  async askFaucet(networkId: string, accountIndex: number): Promise<void> {
    const ledger = await this.context.networks.ledger(networkId);
    const { address } = await this.context.accounts.get(ledger, accountIndex);
    await supported(ledger.funds?.requestFunds, 'a faucet')(address);
  }
}
