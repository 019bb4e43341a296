import { onTestFinished } from 'vitest';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { loopbackFetch } from './loopback.ts';
import { fundedWallet, publishIdentity, service } from './wallet.ts';

export const EXECUTE = 'iota_executeTransactionBlock';
export const STRANGER = `0x${'5c'.repeat(32)}`;

/** A wallet with one identity, whose only node is an indexer. `errors` replaces its answers. */
export async function behindIndexer({ walletClockAhead = 0 } = {}) {
  const time = { now: Date.now() };
  const node = await startRebasedNode({ now: () => time.now, indexer: {} });
  onTestFinished(() => node.close());

  const errors = {};
  const calls = [];
  const fetch = async (url, init) => {
    const name = JSON.parse(init.body).method ?? url.split('/').at(-1);
    calls.push(name);
    const error = errors[name];
    if (typeof error === 'function') return error(url, init);
    return error
      ? Response.json({ error: { code: -32603, message: error } })
      : loopbackFetch(url, init);
  };
  const clock = () => time.now + walletClockAhead;
  const wallet = await fundedWallet(node, { fetch, clock });
  const { identityId, did } = await publishIdentity(wallet);
  await wallet.sync.run();
  for (const { id } of await wallet.notices.list()) await wallet.notices.dismiss(id);

  return {
    ...{ node, time, errors, wallet, identityId, did },
    method: await wallet.networks.method(wallet.methodId),
    write: (intent, sponsored) =>
      wallet.writes.quoteAndConfirm({ identityId, ...intent }, sponsored),
    pay: (payer = wallet, amount = '5') =>
      payer.writes.quoteAndConfirm({
        kind: 'send',
        networkId: wallet.methodId,
        account: 0,
        to: STRANGER,
        amount,
      }),
    otherDevice: () => fundedWallet({ ...node, fund() {} }, { phrase: wallet.phrase, clock }),
    /** What a new worker makes of a write after some time. */
    async after(milliseconds, { id }) {
      time.now += milliseconds;
      await wallet.restarted().catchUp({ force: true });
      return wallet.outbox.status(id);
    },
    sends: () => calls.filter((name) => [EXECUTE, 'execute_tx'].includes(name)).length - 1,
    notices: async () => (await wallet.notices.list()).map(({ text }) => text),
  };
}

export const update = (fragment) => ({ kind: 'update', updates: [service(fragment)] });
