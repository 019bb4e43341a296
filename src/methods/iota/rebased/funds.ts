import * as v from 'valibot';
import type { Amount, Currency } from '../../../base/display/amounts.ts';
import { jsonPost, send } from '../../../base/http.ts';
import { jsonFromBytes } from '../../../crypto/encoding.ts';
import type { Actor, Funds, PaymentPage, PreparedWrite } from '../../../did/ledger.ts';
import { faucetRefusal } from '../../faucet.ts';
import { addressOf, IOTA, parseAddress } from './accounts.ts';
import type { Chain } from './chain.ts';
import { paymentsTo } from './payments.ts';

export class RebasedFunds implements Funds {
  readonly currency = async (): Promise<Currency> => IOTA;
  readonly addressOf = addressOf;
  readonly parseAddress = parseAddress;
  readonly canSponsor: boolean;
  readonly requestFunds: Funds['requestFunds'];
  readonly faucetPage: Funds['faucetPage'];

  constructor(private readonly chain: Chain) {
    const { faucet, faucetPage, gasStation } = chain.network;
    this.canSponsor = gasStation !== undefined;
    if (faucet) this.requestFunds = (address) => this.#askFaucet(faucet, address);
    if (faucetPage) this.faucetPage = (address) => new URL(`?address=${address}`, faucetPage).href;
  }

  balanceOf(address: string): Promise<Amount> {
    return this.chain.node.balance(address);
  }

  async send(to: string, amount: Amount, actor: Actor): Promise<PreparedWrite> {
    const { preparePayment } = await import('./writes.ts');
    return preparePayment(this.chain, to, BigInt(amount), actor);
  }

  paymentsTo(address: string, cursor?: string | null): Promise<PaymentPage> {
    return paymentsTo(this.chain, address, cursor);
  }

  async #askFaucet(faucet: string, recipient: string): Promise<void> {
    const url = `${faucet.replace(/(\/v1)?(\/gas)?\/?$/, '')}/gas`;
    const request = jsonPost({ FixedAmountRequest: { recipient } });
    const reply = await send(this.chain.environment.fetch, url, request);
    if (reply.status === 429) throw faucetRefusal(url, reply.status);

    const what = `The faucet's reply (HTTP ${reply.status})`;
    const json = jsonFromBytes(reply.body, 'unreachable', what);
    const error = v.is(v.object({ error: v.string() }), json) ? json.error : undefined;
    if (error !== undefined || !reply.ok)
      throw faucetRefusal(url, reply.status, error?.slice(0, 300));
  }
}
