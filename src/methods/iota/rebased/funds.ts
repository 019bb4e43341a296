import * as v from 'valibot';
import { jsonPost, send } from '../../../base/http.ts';
import { jsonFromBytes } from '../../../crypto/encoding.ts';
import type { Funds, Payment, PaymentPage } from '../../../did/ledger.ts';
import { faucetRefusal } from '../../faucet.ts';
import { addressOf, IOTA, parseAddress } from './accounts.ts';
import type { Chain } from './chain.ts';
import { COIN_TYPE, isUnknownTransaction } from './node-client.ts';
import type { Page, TransactionReply } from './replies.ts';

export function rebasedFunds(chain: Chain): Funds {
  const { faucet, faucetPage, gasStation } = chain.network;
  return {
    currency: async () => IOTA,
    canSponsor: gasStation !== undefined,
    addressOf,
    parseAddress,
    balanceOf: (address) => chain.node.balance(address),
    send: async (to, amount, actor) =>
      (await import('./writes.ts')).preparePayment(chain, to, BigInt(amount), actor),
    paymentsTo: (address, cursor) => paymentsTo(chain, address, cursor),
    ...(faucet && { requestFunds: (address) => askFaucet(chain, faucet, address) }),
    ...(faucetPage && { faucetPage: (address) => new URL(`?address=${address}`, faucetPage).href }),
  };
}

async function askFaucet(chain: Chain, faucet: string, recipient: string): Promise<void> {
  const url = `${faucet.replace(/(\/v1)?(\/gas)?\/?$/, '')}/gas`;
  const request = jsonPost({ FixedAmountRequest: { recipient } });
  const reply = await send(chain.environment.fetch, url, request);
  if (reply.status === 429) throw faucetRefusal(url, reply.status);

  const what = `The faucet's reply (HTTP ${reply.status})`;
  const json = jsonFromBytes(reply.body, 'unreachable', what);
  const error = v.is(v.object({ error: v.string() }), json) ? json.error : undefined;
  if (error !== undefined || !reply.ok)
    throw faucetRefusal(url, reply.status, error?.slice(0, 300));
}

/** A cursor is `DIGEST@CHECKPOINT`, or a digest alone. */
async function paymentsTo(
  { node }: Chain,
  address: string,
  cursor?: string | null,
): Promise<PaymentPage> {
  const query = {
    filter: { ToAddress: address },
    options: { showInput: true, showBalanceChanges: true },
  };
  if (cursor === undefined) {
    const [latest] = await node.latestTransactions(query, 1);
    return { payments: [], cursor: latest ? cursorAt(latest) : null, more: false };
  }

  const [digest = null, checkpoint = '-1'] = cursor?.split('@') ?? [];
  let page: Page<TransactionReply>;
  try {
    page = await node.transactionsAfter(query, digest);
  } catch (error) {
    if (!cursor || !isUnknownTransaction(error)) throw error;
    // If the cursor was pruned, all that the node still has came after it. If not, the node lags.
    page = await node.transactionsAfter(query, null);
    const isBehind = (page.data[0]?.checkpoint ?? Infinity) <= Number(checkpoint);
    if (isBehind) return { payments: [], cursor, more: false };
  }

  const last = page.data.at(-1);
  return {
    payments: page.data.flatMap((transaction) => paymentIn(transaction, address)),
    cursor: last ? cursorAt(last) : cursor,
    more: page.hasNextPage,
  };
}

function cursorAt({ digest, checkpoint }: TransactionReply): string {
  return typeof checkpoint === 'number' ? `${digest}@${checkpoint}` : digest;
}

function paymentIn(reply: TransactionReply, address: string): Payment[] {
  const from = reply.transaction?.data.sender;
  const change = reply.balanceChanges?.find(
    ({ owner, coinType }) => owner.AddressOwner === address && coinType === COIN_TYPE,
  );
  if (!from || from === address || !change || BigInt(change.amount) <= 0n) return [];
  return [{ transactionId: reply.digest, from, amount: change.amount }];
}
