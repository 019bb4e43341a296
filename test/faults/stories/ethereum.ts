import { decodeBytes32String, Interface } from 'ethers';
import { networkIdOf } from '../../../src/methods/networks.ts';
import { CHAIN_ID, startAnvil } from '../../../tools/sandbox/ethr/anvil.ts';
import { anvilBinary, registryArtifact } from '../../../tools/sandbox/ethr/installed.ts';
import { ensureRegistry, REGISTRY } from '../../../tools/sandbox/ethr/registry.ts';
import { UnsteadyEthereum } from '../../support/unsteady-ethereum.ts';

const registry = new Interface([
  'event DIDAttributeChanged(address indexed identity, bytes32 name, bytes value, uint256 validTo, uint256 previousChange)',
]);

/** Nothing listens here: the stand-in's `fetch` answers for it. */
const URL = 'http://127.0.0.1:1';
const network = {
  ledger: 'ethr',
  name: 'local',
  urls: [URL],
  chainId: CHAIN_ID,
  registry: REGISTRY,
};

/** anvil with the real registry, wound back for each story. */
export async function startEthereum() {
  const { rpc, close } = await startAnvil(anvilBinary());
  await ensureRegistry(rpc, registryArtifact());
  return { close, begin: (dice) => begin(withMemory(rpc), dice) };
}

/** Most questions come again before anything has changed, and asking is half of a story's time. */
function withMemory(rpc) {
  const answers = new Map();
  return (method, params) => {
    if (!/^eth_(get|call|estimate|gasPrice)/.test(method)) {
      answers.clear();
      return rpc(method, params).finally(() => answers.clear());
    }
    const question = JSON.stringify([method, params]);
    if (!answers.has(question)) answers.set(question, rpc(method, params));
    return answers.get(question);
  };
}

async function begin(rpc, dice) {
  const snapshot = await rpc('evm_snapshot');
  const chain = await UnsteadyEthereum.start({ network, rpc });
  const sends = (sending) => () => (chain.sending = sending);

  return {
    network,
    methodId: networkIdOf(network),
    fetch: chain.fetch,
    sends: () => chain.sends,
    recipient: (number) => `0x${String(1000 + number).padStart(40, '7')}`,

    async fund(addresses) {
      for (const address of addresses)
        await rpc('anvil_setBalance', [address, `0x${'f'.repeat(16)}`]);
      await chain.mine();
      await chain.finalize();
    },

    /** Each with its weight. */
    events: {
      'a block is mined': [8, () => chain.mine()],
      'the blocks become final': [2, () => chain.finalize()],
      'a reorg drops the latest blocks': [3, () => chain.reorganise()],
      'the pool forgets': [1, () => chain.forgetPool()],
      'an old transaction turns up': [
        3,
        () => chain.seen.size > 0 && chain.revive(dice.pick([...chain.seen.values()])),
      ],
      'the node stands still': [1, () => chain.lag()],
      'one of the nodes stands still': [2, () => chain.lag(() => dice.oneIn(2))],
      'receipts lag': [1, () => chain.lag((method) => method.includes('Receipt'))],
      'the node catches up': [2, () => chain.lag(() => false)],
      'old states are pruned': [1, () => (chain.statesKept = 1)],
      'transactions are refused': [1, sends('refused')],
      'requests are delayed': [1, sends('request delayed')],
      'replies are lost': [1, sends('reply lost')],
      'transactions are taken': [3, sends('taken')],
    },

    heal() {
      chain.lag(() => false);
      Object.assign(chain, { sending: 'taken', statesKept: Infinity });
    },
    async advance() {
      await chain.mine();
      await chain.finalize();
    },
    async deliverAllThatWasSent() {
      for (const raw of chain.seen.values()) await chain.revive(raw);
      await chain.finalize();
    },

    // What follows asks anvil itself, so that a mistake in the wallet's client cannot hide a fault.
    received: async (address) => BigInt(await rpc('eth_getBalance', [address, 'latest'])),
    async tookEffect({ payload }, others) {
      // Two copies that revoke the same key can sign the same bytes, which are then the other's.
      const theirs = others.flatMap((other) => other.payload.transactions).map(({ hash }) => hash);
      const own = payload.transactions.filter(
        ({ hash }, index) => index === 0 || !theirs.includes(hash),
      );
      const ask = ({ hash }) => rpc('eth_getTransactionReceipt', [hash]);
      const receipts = await Promise.all(own.map(ask));
      return receipts.some((receipt) => receipt?.status === '0x1');
    },
    async publishedKeys() {
      const logs = await rpc('eth_getLogs', [{ address: REGISTRY, fromBlock: '0x0' }]);
      return logs
        .map((log) => registry.parseLog(log).args)
        .filter(
          ({ name, validTo }) => decodeBytes32String(name).startsWith('did/pub/') && validTo > 0n,
        )
        .map(({ value }) => value);
    },
    async end() {
      await chain.forgetPool();
      await rpc('evm_revert', [snapshot]);
    },
  };
}
