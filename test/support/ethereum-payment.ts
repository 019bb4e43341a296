import { networkIdOf } from '../../src/methods/networks.ts';
import { UnsteadyEthereum } from './unsteady-ethereum.ts';
import { newWallet } from './wallet.ts';

/** A funded wallet on an unsteady chain, and a payment of 5 wei that it has yet to make. */
export async function ethereumPayment(node) {
  const methodId = networkIdOf(node.network);
  await node.rpc('anvil_dropAllTransactions');
  const chain = await UnsteadyEthereum.start(node);
  const wallet = await newWallet({ networks: [node.network], fetch: chain.fetch });
  const [{ address }] = (await wallet.funds.overview(methodId)).accounts;
  await node.fund(address);
  await chain.mine();
  await chain.finalize();

  const to = `0x${crypto.randomUUID().replace(/\D/g, '').padEnd(40, '7')}`;
  const payment = { kind: 'send', networkId: methodId, account: 0, to, amount: '5' };
  return {
    chain,
    wallet,
    address,
    payment,
    pay: (by = wallet) => by.writes.quoteAndConfirm(payment),
    replace: ({ id }, how) =>
      wallet.writes.quoteAndConfirm({ kind: 'replace', networkId: methodId, writeId: id, how }),
    paid: async () => Number(await node.rpc('eth_getBalance', [to, 'latest'])),
    async followed({ id }, by = wallet) {
      await by.outbox.resume();
      return by.outbox.status(id);
    },
    activity: async () => (await wallet.activity.search()).map(({ title }) => title),
    notices: async (by = wallet) => (await by.notices.list()).map(({ text }) => text),
    /** As another program with the same key would. */
    async spendNonce(nonce = 0) {
      await chain.forgetPool();
      await node.rpc('anvil_impersonateAccount', [address]);
      await node.rpc('eth_sendTransaction', [{ from: address, to: address, value: '0x9', nonce }]);
      await chain.mine();
    },
  };
}
