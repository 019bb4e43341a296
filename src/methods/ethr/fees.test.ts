import { Interface } from 'ethers';
import { afterAll, expect, test } from 'vitest';
import { newIssuer } from '../../../test/support/issuer.ts';
import { environment } from '../../../test/support/loopback.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { connectEthr } from './ethr-method.ts';

const node = await startEthrNode();
afterAll(() => node.close());

const TO = `0x${'11'.repeat(20)}`;
const OP_STACK = '0x420000000000000000000000000000000000000F';
const SCROLL = '0x5300000000000000000000000000000000000002';
const oracle = new Interface([
  'function getL1Fee(bytes) view returns (uint256)',
  'function getOperatorFee(uint256) view returns (uint256)',
]);

/** anvil, with a fee oracle at `address` that has these functions, and with more in receipts. */
function rollup(address, fees, receipt = {}) {
  async function fetch(url, init) {
    const { method, params } = JSON.parse(init.body);
    if (method === 'eth_call' && params[0].to === address.toLowerCase()) {
      const { name } = oracle.parseTransaction(params[0]);
      if (!(name in fees))
        return Response.json({ error: { code: 3, message: 'execution reverted' } });
      return Response.json({ result: oracle.encodeFunctionResult(name, [fees[name]]) });
    }
    const reply = await (await environment.fetch(url, init)).json();
    if (method === 'eth_getTransactionReceipt' && reply.result)
      Object.assign(reply.result, receipt);
    return Response.json(reply);
  }
  return connectEthr(node.network, { ...environment, fetch }).method;
}

const plain = connectEthr(node.network, environment).method;
const actor = { account: newIssuer('secp256k1'), sponsored: false };
const address = plain.lifecycle.ledger.funds.addressOf(actor.account.publicJwk);
await node.fund(address);

test.each([
  ['an OP Stack chain', rollup(OP_STACK, { getL1Fee: 700n, getOperatorFee: 50n }), 750n],
  ['Scroll', rollup(SCROLL, { getL1Fee: 700n }), 700n],
])('on %s, the data fee is stated beside the limit', async (_, method, dataFee) => {
  const { cost: without } = await plain.lifecycle.ledger.funds.send(TO, '1', actor);
  expect(without.dataFee).toBeUndefined();
  expect((await method.lifecycle.ledger.funds.send(TO, '1', actor)).cost).toEqual({
    ...without,
    estimate: String(BigInt(without.estimate) + dataFee),
    dataFee: String(dataFee),
  });
});

test('the balance must cover the data fee too', async () => {
  const method = rollup(OP_STACK, { getL1Fee: 10n ** 19n });
  await expect(method.lifecycle.ledger.funds.send(TO, '1', actor)).rejects.toMatchObject({
    code: 'insufficient-funds',
  });
});

test('the fee that was paid includes the data fee, and is not guessed', async () => {
  async function feeWith(receipt) {
    const { ledger } = rollup(OP_STACK, { getL1Fee: 700n }, receipt).lifecycle;
    const { funds } = ledger;
    const before = BigInt(await funds.balanceOf(address));
    const { fee } = await ledger.submit(await (await funds.send(TO, '1', actor)).sign());
    return { fee, gas: before - BigInt(await funds.balanceOf(address)) - 1n };
  }

  const { fee, gas } = await feeWith({ l1Fee: '0x100' });
  expect(fee).toBe(String(gas + 256n));
  expect((await feeWith({ l1Fee: '0x100', operatorFeeScalar: '0x5' })).fee).toBeUndefined();
});
