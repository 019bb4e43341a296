import type { Amount } from '../../base/display/amounts.ts';
import { TesseraError } from '../../base/errors.ts';
import { jsonPost, send } from '../../base/http.ts';
import type { Actor, Funds, PaymentPage, PreparedWrite } from '../../did/ledger.ts';
import { addressOf, ETH, parseAddress } from './accounts.ts';
import type { EthereumNode } from './node-client.ts';

export class EthrFunds implements Funds {
  readonly currency = ETH;
  readonly curve = 'secp256k1';
  readonly canSponsor = false;
  readonly addressOf = addressOf;
  readonly parseAddress = parseAddress;
  readonly requestFunds: Funds['requestFunds'];

  constructor(private readonly node: EthereumNode) {
    const { faucet } = node.network;
    if (faucet) this.requestFunds = (address) => this.#askFaucet(faucet, address);
  }

  async balanceOf(address: string): Promise<Amount> {
    return String(await this.node.balance(address));
  }

  async send(to: string, amount: Amount, actor: Actor): Promise<PreparedWrite> {
    const { preparePayment } = await import('./writes.ts');
    return preparePayment(this.node, parseAddress(to), BigInt(amount), actor);
  }

  /** A plain node has no index of transactions by recipient. */
  async paymentsTo(): Promise<PaymentPage> {
    return { payments: [], cursor: null, more: false };
  }

  async #askFaucet(faucet: string, address: string): Promise<void> {
    const reply = await send(this.node.environment.fetch, faucet, jsonPost({ address }));
    if (reply.status === 429) {
      throw new TesseraError('rejected', 'The faucet has been asked too often. Try again later.');
    }
    if (!reply.ok) throw new TesseraError('rejected', `The faucet refused: HTTP ${reply.status}`);
  }
}
