import { networkIdOf } from '../../src/methods/networks.ts';
import { loopbackFetch } from './loopback.ts';
import { newWallet } from './wallet.ts';

export const STARTING_FUNDS = 1_000_000n;

/** A wallet that knows one Stardust or IOTA 2.0 node, and has these coins on it. */
export async function walletOn(node, { coins = [STARTING_FUNDS], ...options } = {}) {
  const wallet = await newWallet({ networks: [node.network], ...options });
  const methodId = networkIdOf(node.network);
  await wallet.accounts.add('Second account');
  const [{ address }, second] = (await wallet.funds.overview(methodId)).accounts;
  for (const amount of coins) node.fund(address, amount);

  const send = (amount) => ({
    kind: 'send',
    networkId: methodId,
    account: 0,
    to: second.address,
    amount: String(amount),
  });
  return Object.assign(wallet, {
    methodId,
    address,
    secondAddress: second.address,
    /** The intent to pay the second account. */
    send,
    pay: (amount) => wallet.writes.quoteAndConfirm(send(amount)),
    balances: async () =>
      (await wallet.funds.overview(methodId)).accounts.map(({ balance }) => BigInt(balance)),
    /** What a new worker makes of a write. */
    async followed({ id }) {
      await wallet.restarted().outbox.resume();
      return wallet.outbox.status(id);
    },
  });
}

/** Asks the node directly, so that a mistake in the wallet's client cannot hide one of its own. */
export async function fromNode({ network }, path, isIndexer = false) {
  const [core, indexer] =
    network.ledger === 'nova' ? ['core/v3', 'indexer/v2'] : ['core/v2', 'indexer/v1'];
  return (
    await loopbackFetch(`${network.urls[0]}/api/${isIndexer ? indexer : core}/${path}`)
  ).json();
}

/** A `fetch` that lets `edit` replace the JSON of the replies whose URL matches. */
export function rewriting(pattern, edit) {
  return async (url, init) => {
    const reply = await loopbackFetch(url, init);
    if (!pattern.test(url)) return reply;
    const edited = edit(await reply.json(), url);
    return edited instanceof Response ? edited : Response.json(edited);
  };
}
