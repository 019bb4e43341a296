import { bcs } from '@iota/iota-sdk/bcs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from '../index.ts';
import { Account, IOTA, netGas, pay, SHOW_ALL } from '../test/account.ts';
import { Controller } from '../test/identity.ts';

const DAY_MS = 86_400_000;
const UNKNOWN_ID = `0x${'1'.repeat(64)}`;

let node: RebasedNode;
let alice: Account;
let time = Date.UTC(2030, 0, 1);

beforeAll(async () => {
  node = await startRebasedNode({ now: () => time });
  alice = new Account(node);
});
afterEach(() => node.faults.clear());
afterAll(() => node.close());

/** Follows the cursor to the end, and returns the rows page by page. */
async function pagesOf(fetchPage) {
  const pages = [];
  let page = { hasNextPage: true, nextCursor: null, data: [] };
  while (page.hasNextPage) {
    page = await fetchPage(page.nextCursor);
    pages.push(page.data);
  }
  return pages;
}

describe('the envelope', () => {
  const request = (method: string, params: unknown[]) =>
    JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });

  test.each([
    ['text that is not JSON', '{', -32700],
    ['JSON that is no request', '{}', -32600],
    ['a batch', '[]', -32005],
    ['an unknown method', request('constructor', []), -32601],
    ['a malformed id', request('iota_getObject', ['0xzz']), -32602],
    ['a missing parameter', request('iota_getObject', []), -32602],
    ['51 ids at once', request('iota_multiGetObjects', [Array(51).fill('0x6')]), -32602],
  ])('refuses %s', async (_name, body, code) => {
    const response = await fetch(node.network.urls[0], { method: 'POST', body });
    expect(await response.json()).toMatchObject({ jsonrpc: '2.0', error: { code } });
  });
});

describe('objects', () => {
  test('a missing object is an answer among the others', async () => {
    expect(await alice.client.multiGetObjects({ ids: [UNKNOWN_ID, '0x6'] })).toMatchObject([
      { error: { code: 'notExists', object_id: UNKNOWN_ID } },
      { data: { version: expect.any(String) } },
    ]);
  });

  test('owned objects are filtered by the oldest package, and paged', async () => {
    const owner = new Account(node);
    const caps = [];
    for (let count = 0; count < 3; count++) caps.push((await Controller.alone(owner)).key);
    const [oldest, newest] = node.network.packages.map((id) => ({
      StructType: `${id}::controller::ControllerCap`,
    }));
    const owned = (filter, cursor?) =>
      owner.client.getOwnedObjects({ owner: owner.address, filter, cursor });

    node.faults.pageSize(2);
    const pages = await pagesOf((cursor) => owned({ MatchAny: [newest, oldest] }, cursor));
    expect(pages.map((page) => page.length)).toEqual([2, 1]);
    expect(pages.flat().map(({ data }) => data.objectId)).toEqual(caps.sort());
    expect((await owned(newest)).data).toEqual([]);
    expect((await owned({ StructType: '0x2::coin::Coin' })).data).toHaveLength(1);
  });

  test('coins are paged, and the balance covers them all', async () => {
    const owner = new Account(node, [1n, 2n, 3n]);
    const pages = await pagesOf((cursor) =>
      owner.client.getCoins({ owner: owner.address, cursor, limit: 2 }),
    );
    expect(
      pages
        .flat()
        .map(({ balance }) => balance)
        .sort(),
    ).toEqual(['1', '2', '3']);
    expect(await owner.balance()).toBe(6n);
  });

  test('the registry leads from a Stardust id to its Identity', async () => {
    const { legacyId, identityId } = node.seedMigrated(new Uint8Array(), alice.address);
    const lookUp = (value: string) =>
      alice.client.call('iotax_getDynamicFieldObjectV2', [
        node.network.migrationRegistry,
        { type: '0x2::object::ID', value },
        { showContent: true },
      ]);
    expect(await lookUp(legacyId)).toMatchObject({
      data: { content: { fields: { name: legacyId, value: identityId } } },
    });
    expect(await lookUp(UNKNOWN_ID)).toMatchObject({ error: { code: 'dynamicFieldNotFound' } });
  });
});

describe('history', () => {
  test('a transaction reads back as it was sent', async () => {
    const recipient = new Account(node, []);
    const bytes = await alice.build(pay(recipient.address, IOTA));
    const executed = await alice.execute(bytes);
    const read = await alice.client.getTransactionBlock({
      digest: executed.digest,
      options: SHOW_ALL,
    });

    expect(read).toEqual(executed);
    expect(read.timestampMs).toBe(String(time));
    expect(read.transaction!.data).toMatchObject({
      sender: alice.address,
      gasData: { owner: alice.address, price: '1000' },
      transaction: { transactions: [{ SplitCoins: ['GasCoin', [{ Input: 0 }]] }, {}] },
    });
    expect(read.balanceChanges).toMatchObject([
      { owner: { AddressOwner: alice.address }, amount: String(-IOTA - netGas(read)) },
      { owner: { AddressOwner: recipient.address }, amount: String(IOTA) },
    ]);
    const [signed] = bcs.SenderSignedData.fromBase64(read.rawTransaction!);
    expect(bcs.TransactionData.serialize(signed!.intentMessage.value).toBytes()).toEqual(bytes);

    const checkpoint = await alice.client.getCheckpoint({ id: read.checkpoint! });
    expect(checkpoint.transactions).toEqual([read.digest]);
    expect(await alice.client.getLatestCheckpointSequenceNumber()).toBe(read.checkpoint);
    expect((await alice.client.getCheckpoints({ descendingOrder: true, limit: 1 })).data).toEqual([
      checkpoint,
    ]);
  });

  test('transactions are found by object and address, in either order', async () => {
    const owner = new Account(node);
    const own = await Controller.alone(owner);
    const updates = [(await own.update('DID 2')).digest, (await own.update('DID 3')).digest];
    node.faults.pageSize(2);
    const digests = async (filter, order) => {
      const pages = await pagesOf((cursor) =>
        owner.client.queryTransactionBlocks({ filter, order, cursor }),
      );
      return pages.flat().map(({ digest }) => digest);
    };

    const changes = await digests({ ChangedObject: own.identity }, 'ascending');
    expect(changes).toEqual([expect.any(String), ...updates]);
    expect(await digests({ FromAddress: owner.address }, 'descending')).toEqual(
      changes.toReversed(),
    );
    // The first is the funding.
    expect(await digests({ ToAddress: owner.address }, 'ascending')).toEqual([
      expect.any(String),
      ...changes,
    ]);
  });

  test('events are found by type, and paged within a transaction', async () => {
    const { digest } = await (await Controller.alone(alice)).update('DID 2');
    const query = { MoveEventType: `${node.network.packages[0]}::identity::ProposalEvent` };
    const pages = await pagesOf((cursor) =>
      alice.client.queryEvents({ query, cursor, limit: 1, order: 'descending' }),
    );
    expect(pages.slice(0, 2)).toMatchObject([
      [{ id: { txDigest: digest, eventSeq: '1' } }],
      [{ id: { txDigest: digest, eventSeq: '0' } }],
    ]);
  });

  test('past versions and transactions are there until pruned', async () => {
    const own = await Controller.alone(alice);
    const version = Number((await alice.reference(own.identity)).version);
    const { digest } = await own.update('DID 2');
    const past = (version: number, id = own.identity) =>
      alice.client.tryGetPastObject({ id, version, options: { showBcs: true } });

    const found = await past(version);
    expect(found.status).toBe('VersionFound');
    expect(atob(found.details.bcs.bcsBytes)).toContain('DID first');
    expect((await past(version - 1)).status).toBe('VersionNotFound');
    expect((await past(version + 1000)).status).toBe('VersionTooHigh');
    expect((await past(version, UNKNOWN_ID)).status).toBe('ObjectNotExists');

    node.prune();
    expect((await past(version)).status).toBe('VersionNotFound');
    await expect(alice.client.getTransactionBlock({ digest })).rejects.toMatchObject({
      code: -32602,
      message: expect.stringMatching(/^Could not find the referenced transaction/),
    });
    expect((await own.state()).text).toBe('DID 2');
  });
});

test('epochs pass on request and with time', async () => {
  node.advanceEpoch(3);
  const start = time;
  time += 2.5 * DAY_MS;
  const expected = {
    epoch: '5',
    epochDurationMs: String(DAY_MS),
    epochStartTimestampMs: String(start + 2 * DAY_MS),
  };
  expect(await alice.client.getLatestIotaSystemState()).toMatchObject(expected);
  expect(await alice.client.getLatestIotaSystemStateV1()).toMatchObject(expected);
});
