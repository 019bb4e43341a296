import type { Funds } from '../../did/ledger.ts';
import { askFaucet } from '../faucet.ts';
import { addressOf, ETH, parseAddress } from './accounts.ts';
import type { EthereumNode } from './node-client.ts';

export function ethrFunds(node: EthereumNode): Funds {
  const { faucet } = node.network;
  return {
    currency: async () => ETH,
    curve: 'secp256k1',
    canSponsor: false,
    addressOf,
    parseAddress,
    balanceOf: async (address) => String(await node.balance(address)),
    send: async (to, amount, actor) =>
      (await import('./writes.ts')).preparePayment(node, parseAddress(to), BigInt(amount), actor),
    ...(faucet && {
      requestFunds: (address) => askFaucet(node.environment.fetch, faucet, address),
    }),
  };
}
