import { TransactionDataBuilder } from '@iota/iota-sdk/transactions';
import { toBase64 } from '@iota/iota-sdk/utils';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from './index.ts';
import { Account, BUDGET, outcome, pay, type Build } from './test/account.ts';
import { createAlone } from './test/identity.ts';

const TERMS = { gas_budget: Number(BUDGET), reserve_duration_secs: 60 };

let node: RebasedNode;
let user: Account;
let time = Date.UTC(2030, 0, 1);

beforeAll(async () => {
  node = await startRebasedNode({ now: () => time });
  user = new Account(node, []);
});
afterAll(() => node.close());

async function post(route: string, body: object, token = node.network.gasStation.token) {
  const response = await fetch(`${node.network.gasStation.url}/v1/${route}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
  });
  return { status: response.status, ...(await response.json()) };
}

/** Reserves a coin and returns the request that would execute on it. */
async function prepare(build: Build = (tx) => createAlone(node, tx)) {
  const { result } = await post('reserve_gas', TERMS);
  const bytes = await user.build((tx) => {
    tx.setGasOwner(result.sponsor_address);
    tx.setGasPayment(result.gas_coins.map((coin) => ({ ...coin, objectId: coin.object_id })));
    build(tx);
  });
  return {
    reservation_id: result.reservation_id,
    tx_bytes: toBase64(bytes),
    user_sig: await user.sign(bytes),
  };
}

test('sponsors overlapping reservations, each of them once', async () => {
  const requests = [await prepare(), await prepare()];
  const replies = await Promise.all(requests.map((request) => post('execute_tx', request)));
  expect(replies.map(outcome)).toEqual(['success', 'success']);
  expect(await post('execute_tx', requests[0]!)).toMatchObject({
    effects: null,
    error: expect.stringContaining('Reservation no longer exist'),
  });
});

test('a reservation expires', async () => {
  const request = await prepare();
  time += 60_000;
  expect((await post('execute_tx', request)).error).toContain('Reservation no longer exist');
});

test('wants its token, and terms within its limits', async () => {
  expect(await post('reserve_gas', TERMS, 'wrong')).toMatchObject({ status: 401, result: null });
  expect((await post('execute_tx', await prepare(), 'wrong')).status).toBe(401);
  expect((await post('reserve_gas', { ...TERMS, gas_budget: 2_000_000_001 })).status).toBe(400);
  expect((await post('reserve_gas', { ...TERMS, reserve_duration_secs: 601 })).status).toBe(400);
});

test('pays for gas only, with the reserved coin only, and only if the user signed', async () => {
  const spending = await prepare(pay(user.address, 1n));
  expect((await post('execute_tx', spending)).error).toBe('Gas coin can only be used to pay gas');

  const request = await prepare();
  const mixedUp = { ...request, reservation_id: spending.reservation_id };
  expect((await post('execute_tx', mixedUp)).error).toContain('not the reserved coin');
  const missigned = { ...request, user_sig: spending.user_sig };
  expect((await post('execute_tx', missigned)).error).toContain('Invalid user signature');
});

test('a transaction whose reply was dropped is on the ledger', async () => {
  const request = await prepare();
  node.faults.dropReply('execute_tx');
  await expect(post('execute_tx', request)).rejects.toThrow('fetch failed');

  const digest = TransactionDataBuilder.getDigestFromBytes(Buffer.from(request.tx_bytes, 'base64'));
  const options = { showEffects: true };
  expect(outcome(await user.client.getTransactionBlock({ digest, options }))).toBe('success');
});
