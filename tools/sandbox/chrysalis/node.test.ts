import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { type ChrysalisNode, startChrysalisNode } from './index.ts';

const [LOW, HIGH] = ['1', 'f'].map((digit) => digit.repeat(64));
const payload = { type: 2, index: 'ab', data: '01' };

let node: ChrysalisNode;
let folder: string;
let stateFile: string;

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'tessera-tangle-'));
  stateFile = join(folder, 'chrysalis.jsonl');
  node = await startChrysalisNode({ stateFile });
});
afterEach(async () => {
  await node.close();
  rmSync(folder, { recursive: true });
});

const call = (path, init?) => fetch(`${node.network.urls[0]}/api/v1/${path}`, init);
const get = async (path) => (await (await call(path)).json()).data;
const metadata = (id) => get(`messages/${id}/metadata`);
const listed = async () => (await get('messages?index=ab')).messageIds;
const rawOf = async (id) => Buffer.from(await (await call(`messages/${id}/raw`)).arrayBuffer());

function post(message) {
  const isBinary = message instanceof Uint8Array;
  return call('messages', {
    method: 'POST',
    headers: { 'content-type': isBinary ? 'application/octet-stream' : 'application/json' },
    body: isBinary ? message : JSON.stringify(message),
  });
}

const attach = async (message = { payload }) => (await (await post(message)).json()).data.messageId;

test('a message is the same one as JSON and as bytes, while a bare payload is new each time', async () => {
  const id = await attach();
  expect(await attach(await get(`messages/${id}`))).toBe(id);
  expect(await attach(await rawOf(id))).toBe(id);
  expect(await metadata(id)).toMatchObject({ isSolid: true, referencedByMilestoneIndex: 2 });
  expect(await attach()).not.toBe(id);
});

test.each([
  ['another network', { networkId: '1' }, /network ID/],
  ['work for no network', { nonce: '1' }, /networkId missing/],
  ['a nonce past 64 bits', { nonce: '9'.repeat(20) }, /decode nonce/],
  ['unsorted parents', { parentMessageIds: [HIGH, LOW] }, /lexical order/],
  ['a repeated parent', { parentMessageIds: [LOW, LOW] }, /unique/],
  ['nine parents', { parentMessageIds: Array(9).fill(LOW) }, /1 to 8/],
  ['a long index', { payload: { ...payload, index: 'ab'.repeat(65) } }, /1 to 64/],
  ['half a byte', { payload: { ...payload, data: 'abc' } }, /payload.data/],
  ['too much data', { payload: { ...payload, data: '00'.repeat(32_768) } }, /max size/],
])('a message with %s is refused', async (_name, changes, reason) => {
  const response = await post({ payload, ...changes });
  expect(response.status).toBe(400);
  expect((await response.json()).error).toEqual({
    code: '400',
    message: expect.stringMatching(reason),
  });
  expect(await listed()).toEqual([]);
});

test('bad bytes, ids and indexes get the status that a node gives', async () => {
  const raw = await rawOf(await attach());
  const responses = await Promise.all([
    post(raw.subarray(0, -1)),
    post(Buffer.concat([raw, Buffer.of(0)])),
    ...['messages', 'messages?index=xy', 'messages/12', `messages/${LOW}`, 'peers'].map((path) =>
      call(path),
    ),
    fetch(`${node.network.urls[0]}/health`),
  ]);
  expect(responses.map(({ status }) => status)).toEqual([400, 400, 400, 400, 400, 404, 404, 200]);
});

test('an index is cut off at the limit, and loses what is pruned', async () => {
  const ids = [await attach(), await attach(), await attach()].sort();
  node.maxResults = 2;
  expect(await get('messages?index=ab')).toMatchObject({ count: 2, messageIds: ids.slice(0, 2) });
  node.prune(ids[0]);
  expect(await listed()).toEqual(ids.slice(1));
  expect((await call(`messages/${ids[0]}`)).status).toBe(404);
});

test('a stuck message is referenced through a promotion, and a lost one is passed over', async () => {
  node.autoConfirm = false;
  const [stuck, lost] = [await attach(), await attach()];
  const orphan = await attach({ payload, parentMessageIds: [LOW] });
  node.mark(stuck, 'shouldPromote');
  node.mark(lost, 'shouldReattach');
  expect(await metadata(stuck)).toMatchObject({ shouldPromote: true, shouldReattach: false });

  const index = node.milestone([await attach({ parentMessageIds: [stuck] })]);
  node.milestone();
  expect(await metadata(stuck)).toMatchObject({ referencedByMilestoneIndex: index });
  expect(await metadata(lost)).toMatchObject({ shouldReattach: true });
  expect(await metadata(orphan)).toEqual({
    messageId: orphan,
    parentMessageIds: [LOW],
    isSolid: false,
  });
});

test('faults and the log go by route, and info follows the settings', async () => {
  node.faults.dropReply('submit');
  await expect(attach()).rejects.toThrow('fetch failed');
  expect(await listed()).toHaveLength(1);
  expect(node.requests).toEqual([
    { route: 'submit', subject: '' },
    { route: 'index', subject: 'ab' },
  ]);

  expect((await get('info')).features).toEqual(['PoW']);
  node.remotePow = false;
  expect((await get('info')).features).toEqual([]);
});

describe('the state file', () => {
  async function restart() {
    await node.close();
    node = await startChrysalisNode({ stateFile });
  }

  test('only grows, and brings everything back, even after a write that was cut short', async () => {
    const [kept, pruned] = [await attach(), await attach()];
    const earlier = readFileSync(stateFile, 'utf8');
    node.autoConfirm = false;
    const pending = await attach();
    node.mark(pending, 'shouldPromote');
    node.prune(pruned);
    expect(readFileSync(stateFile, 'utf8').startsWith(earlier)).toBe(true);

    const state = () => Promise.all([listed(), get('tips'), metadata(kept), metadata(pending)]);
    const before = await state();
    appendFileSync(stateFile, '{"type":"mess');
    await restart();
    expect(await state()).toEqual(before);

    const later = await attach();
    await restart();
    expect(await listed()).toEqual([kept, pending, later].sort());
  });

  test.each([
    ['"format":1', '"format":2', 'newer'],
    ['"hex":"', '"hex":"00', 'damaged'],
    ['"milestone"', 'milestone', 'damaged'],
  ])('with %s turned into %s is refused as %s and left alone', async (from, to, code) => {
    await attach();
    const spoiled = readFileSync(stateFile, 'utf8').replace(from, to);
    writeFileSync(stateFile, spoiled);
    await expect(restart()).rejects.toMatchObject({ code });
    expect(readFileSync(stateFile, 'utf8')).toBe(spoiled);
  });
});
