import { afterAll, expect, test } from 'vitest';
import { newIssuer } from '../../../test/support/issuer.ts';
import { environment } from '../../../test/support/loopback.ts';
import { coded, service } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import { connectEthr } from './ethr-method.ts';

const node = await startEthrNode();
afterAll(() => node.close());

const FIRST = 'http://127.0.0.1:1/first';
const error = (code, message) => ({ error: { code, message } });

/** The first node gives these replies and is sound otherwise. It exists only in this `fetch`. */
function behindFirstNode(replies, urls = [FIRST, ...node.network.urls]) {
  const fetch = async (url, init) => {
    const reply = url === FIRST && replies[JSON.parse(init.body).method];
    return reply ? Response.json(reply) : environment.fetch(node.network.urls[0], init);
  };
  return connectEthr({ ...node.network, urls }, { ...environment, fetch }).method;
}

const sound = connectEthr(node.network, environment).method;
const actor = { account: newIssuer('secp256k1'), sponsored: false };
const did = sound.lifecycle.creation.didOf(actor.account.publicJwk);
await node.fund(sound.lifecycle.ledger.funds.addressOf(actor.account.publicJwk));
const before = await sound.resolve(did);
const edited = applyUpdates(before.document, [service('home')]);
const write = await (await sound.lifecycle.publish(before, edited, actor)).sign();
await sound.lifecycle.ledger.submit(write);

test.each([
  ['a limit', { eth_getLogs: error(-32005, 'limit exceeded') }],
  ['pruned history', { eth_getLogs: error(4444, 'pruned history unavailable') }],
  ['a code of its own', { eth_call: error(-32000, 'missing trie node') }],
  ['no old logs', { eth_getLogs: { result: [] } }],
  ['no old blocks', { eth_getBlockByNumber: { result: null } }],
])('a node with %s does not hide a sound one', async (_, replies) => {
  expect(await behindFirstNode(replies).resolve(did)).toEqual(await sound.resolve(did));
  await expect(behindFirstNode(replies, [FIRST]).resolve(did)).rejects.toMatchObject({
    code: 'unreachable',
  });
});

test('resolving asks no more of a block than its time', async () => {
  const replies = { eth_getBlockByNumber: { result: { timestamp: '0x60000000' } } };
  const { metadata } = await behindFirstNode(replies, [FIRST]).resolve(did);
  expect(metadata.updated).toBe('2021-01-14T08:25:36Z');
});

test('a receipt that the first node lacks is asked of the second', async () => {
  const replies = { eth_getTransactionReceipt: { result: null } };
  const statusAt = async (method) => (await method.lifecycle.ledger.outcomeOf(write)).status;
  expect(await statusAt(behindFirstNode(replies))).toBe('confirmed');
  expect(await statusAt(behindFirstNode(replies, [FIRST]))).toBe('pending');
});

test('a transaction that the first node will not relay goes to the second', async () => {
  const method = behindFirstNode({ eth_sendRawTransaction: error(-32005, 'limit exceeded') });
  const payment = await method.lifecycle.ledger.funds.send(`0x${'11'.repeat(20)}`, '1', actor);
  expect(await method.lifecycle.ledger.submit(await payment.sign())).toMatchObject({
    status: 'confirmed',
  });
});

test('a revert is the chain’s answer, and no node’s fault', async () => {
  const method = behindFirstNode({ eth_estimateGas: error(3, 'execution reverted: bad_actor') });
  await expect(method.lifecycle.deactivate(did, actor)).rejects.toMatchObject(
    coded('rejected', 'bad_actor'),
  );
});
