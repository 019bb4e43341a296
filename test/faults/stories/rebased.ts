import { jsonPost } from '../../../src/base/http.ts';
import { networkIdOf } from '../../../src/methods/networks.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { lightFetch } from '../../support/light-fetch.ts';
import { loopbackFetch } from '../../support/loopback.ts';

const SENDS = /iota_executeTransactionBlock|"tx_bytes"/;

/** A new sandbox node for each story, in indexer mode. */
export const startRebased = async () => ({ begin, close() {} });

async function begin(dice, clock) {
  const node = await startRebasedNode({ indexer: {}, now: clock });
  const { network, indexer } = node;
  const delayed = [];
  let [sending, sendCount] = ['taken', 0];
  const sends = (how) => () => (sending = how);

  async function deliver(url, init) {
    if (!url.startsWith(network.urls[0])) throw new Error(`A test tried to reach ${url}`);
    return lightFetch(url, init);
  }

  async function call(method, ...params) {
    const init = jsonPost({ jsonrpc: '2.0', id: 1, method, params });
    return (await (await loopbackFetch(network.urls[0], init)).json()).result;
  }

  return {
    network,
    methodId: networkIdOf(network),
    canSponsor: true,
    sends: () => sendCount,
    recipient: (number) => `0x${String(1000 + number).padStart(64, '7')}`,
    fund: ([address]) => node.fund(address),

    async fetch(url, init) {
      if (!SENDS.test(init.body)) return deliver(url, init);
      sendCount++;
      if (sending === 'request delayed') delayed.push(() => deliver(url, init));
      const reply = sending !== 'request delayed' && (await deliver(url, init));
      if (sending !== 'taken') throw new TypeError('fetch failed');
      return reply;
    },

    events: {
      'the indexer stands still': [2, () => indexer.hold()],
      'its objects stand still': [1, () => indexer.hold('objects')],
      'its transactions stand still': [2, () => indexer.hold('transactions')],
      'the indexer catches up': [4, () => indexer.catchUp()],
      'an old request turns up': [3, () => dice.pick(delayed)?.()],
      'requests are delayed': [3, sends('request delayed')],
      'replies are lost': [2, sends('reply lost')],
      'transactions are taken': [4, sends('taken')],
    },

    heal() {
      sending = 'taken';
      indexer.catchUp();
    },
    advance: () => indexer.catchUp(),
    async deliverAllThatWasSent() {
      for (const send of delayed) await send();
      indexer.catchUp();
    },

    // What follows asks the node itself, so that a mistake in the wallet's client cannot hide a fault.
    received: async (address) => BigInt((await call('iotax_getBalance', address)).totalBalance),
    async tookEffect({ transactionId }) {
      const found = await call('iota_getTransactionBlock', transactionId, { showEffects: true });
      return found?.effects.status.status === 'success';
    },
    publishedKeys: () => publishedKeys(call),
    end: () => node.close(),
  };
}

/** A key counts each time that it enters a document. */
async function publishedKeys(call) {
  const query = { options: { showEffects: true } };
  const { data, hasNextPage } = await call('iotax_queryTransactionBlocks', query, null, 50, false);
  if (hasNextPage) throw new Error('The story made more transactions than one page holds.');

  const [published, listed] = [[], new Map()];
  for (const { effects } of data) {
    const written = [...(effects.created ?? []), ...(effects.mutated ?? [])];
    for (const { objectId, version } of written
      .filter((it) => it.owner.Shared)
      .map((it) => it.reference)) {
      const past = await call('iota_tryGetPastObject', objectId, Number(version), {
        showBcs: true,
      });
      const content = Buffer.from(past.details.bcs.bcsBytes, 'base64').toString('latin1');
      const keys = [...content.matchAll(/"x":"([\w-]+)"/g)].map(([, key]) => key);
      published.push(...keys.filter((key) => !listed.get(objectId)?.includes(key)));
      listed.set(objectId, keys);
    }
  }
  return published;
}
