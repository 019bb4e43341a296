import {
  FaucetRateLimitError,
  requestIotaFromFaucet,
  requestIotaFromFaucetV0,
} from '@iota/iota-sdk/faucet';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from './index.ts';
import { Account, IOTA } from './test/account.ts';

let node: RebasedNode;
let host: string;

beforeAll(async () => {
  node = await startRebasedNode();
  host = node.network.faucet;
});
afterAll(() => node.close());

test('gives 10 IOTA a request through either API', async () => {
  const account = new Account(node, []);
  const request = { host, recipient: account.address };
  const { transferredGasObjects } = await requestIotaFromFaucetV0(request);
  expect(await account.coins()).toMatchObject([{ objectId: transferredGasObjects[0]!.id }]);

  expect(await requestIotaFromFaucet(request)).toBe(Number(10n * IOTA));
  expect(await account.balance()).toBe(20n * IOTA);
});

test('refuses a malformed address and an unknown task', async () => {
  await expect(requestIotaFromFaucetV0({ host, recipient: '0x12' })).rejects.toThrow('recipient');
  expect((await fetch(`${host}/v1/status/unknown`)).status).toBe(404);
  expect(() => node.fund('0x12')).toThrow('Not an IOTA address');
});

test('can be made to rate-limit', async () => {
  node.faults.status('gas', 429);
  const request = { host, recipient: new Account(node, []).address };
  await expect(requestIotaFromFaucet(request)).rejects.toThrow(FaucetRateLimitError);
});
