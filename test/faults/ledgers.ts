import { jsonPost } from '../../src/base/http.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { loopbackFetch } from '../support/loopback.ts';

export const STRANGER = `0x${'5c'.repeat(32)}`;

async function call(node, method, ...params) {
  const request = jsonPost({ jsonrpc: '2.0', id: 1, method, params });
  return (await (await loopbackFetch(node.network.urls[0], request)).json()).result;
}

// `tally` asks the node directly, so that a mistake in the wallet's client cannot hide a repeat.

export const REBASED = {
  start: startRebasedNode,
  async tally(node) {
    const { data } = await call(node, 'iotax_queryTransactionBlocks', {}, null, 50, false);
    const { totalBalance } = await call(node, 'iotax_getBalance', STRANGER);
    return { writes: data.length, paid: totalBalance };
  },
};

export const TANGLE = {
  start: startChrysalisNode,
  /** The sandbox issues one milestone for each message. */
  async tally(node) {
    const { data } = await (await loopbackFetch(`${node.network.urls[0]}/api/v1/info`)).json();
    return { writes: data.latestMilestoneIndex };
  },
};
