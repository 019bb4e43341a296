import { createHash } from 'node:crypto';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { fromNode, walletOn } from '../../../test/support/utxo.ts';
import { coded, newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { startNovaNode } from '../../../tools/sandbox/nova/index.ts';
import { startStardustNode } from '../../../tools/sandbox/stardust/index.ts';
import { receiptIn } from './receipt.ts';

const nodes = [await startStardustNode(), await startNovaNode()];
afterAll(() => Promise.all(nodes.map((node) => node.close())));

const CONTENT = { name: 'Mosaic', id: 'did:example:1' };

async function stamp(wallet) {
  const { methodId } = wallet;
  const intent = {
    kind: 'timestamp',
    networkId: methodId,
    account: 0,
    subject: { kind: 'credential', name: 'Mosaic' },
    content: CONTENT,
  };
  return wallet.writes.quoteAndConfirm(intent);
}

describe.each(nodes.map((node) => [node.network.ledger, node]))('on %s', (_, node) => {
  afterEach(() => {
    node.autoConfirm = true;
    node.faults.clear();
  });

  async function stamped() {
    const wallet = await walletOn(node);
    await stamp(wallet);
    const [{ receipt }] = await wallet.timestamps.list();
    return { wallet, receipt };
  }

  test('only the salted hash is published, and a stranger can check the receipt', async () => {
    const { wallet, receipt } = await stamped();
    const block = await fromNode(node, `blocks/${receipt.blockId}`);
    const { type, ...published } = (block.body ?? block).payload;
    const hash = createHash('sha256')
      .update(Buffer.from(receipt.salt, 'hex'))
      .update('{"id":"did:example:1","name":"Mosaic"}');
    expect(published).toEqual({ data: `0x${hash.digest('hex')}` });

    const stranger = await newWallet({ networks: [node.network] });
    const report = await stranger.timestamps.check(receiptIn(JSON.stringify(receipt)));
    expect(report).toMatchObject({ verdict: 'valid', content: CONTENT });
    expect(Math.abs(report.time - Date.now())).toBeLessThan(60_000);

    await stamp(wallet);
    const salts = (await wallet.timestamps.list()).map((it) => it.receipt.salt);
    expect(new Set(salts).size).toBe(2);
  });

  test('other content or another salt is invalid', async () => {
    const { wallet, receipt } = await stamped();
    for (const change of [
      { content: { ...CONTENT, name: 'Fresco' } },
      { content: '{"id":"did:example:1","name":"Mosaic"}' },
      { salt: '00'.repeat(32) },
    ]) {
      expect((await wallet.timestamps.check({ ...receipt, ...change })).verdict).toBe('invalid');
    }
  });

  test('what cannot be checked is unknown', async () => {
    const { wallet, receipt } = await stamped();
    const check = (changes) => wallet.timestamps.check({ ...receipt, ...changes });
    const unknown = (cause) => ({ verdict: 'unknown', reason: expect.stringContaining(cause) });

    expect(await check({ network: 'stardust:other' })).toMatchObject(
      unknown('Add the receipt’s network'),
    );
    const blockId = receipt.blockId.replace(/^0x.{8}/, '0x00000000');
    expect(await check({ blockId })).toMatchObject(unknown('does not have this block'));
    node.faults.dropRequest('*', Infinity);
    expect(await check({})).toMatchObject(unknown('could not be reached'));
  });

  test('there is no receipt and no time until the ledger has confirmed the block', async () => {
    const wallet = await walletOn(node);
    node.autoConfirm = false;
    const write = await stamp(wallet);
    expect(await wallet.timestamps.list()).toEqual([]);

    const [{ stamps, write: signed }] = await wallet.vault.list({ name: 'outbox' });
    const early = { ...stamps, network: wallet.methodId, blockId: signed.attachments[0] };
    expect((await wallet.timestamps.check(early)).verdict).toBe('unknown');

    while (!(await wallet.followed(write)).outcome) (node.milestone ?? node.advance)();
    expect((await wallet.timestamps.check(early)).verdict).toBe('valid');
    expect(await wallet.timestamps.list()).toHaveLength(1);
  });
});

test('receipts are in a backup', async () => {
  const wallet = await walletOn(nodes[0]);
  await stamp(wallet);
  const other = await newWallet();
  await other.restore(await wallet.backups.create(PASSWORD), PASSWORD);
  expect(await other.timestamps.list()).toMatchObject([{ receipt: { content: CONTENT } }]);
});

test('a backup from before a timestamp was confirmed does not replace its receipt', async () => {
  const [node] = nodes;
  const wallet = await walletOn(node);
  node.faults.dropRequest('submit', Infinity);
  const write = await stamp(wallet);
  const backup = await wallet.backups.create(PASSWORD);
  node.faults.clear();
  await wallet.followed(write);
  const receipts = await wallet.timestamps.list();
  expect(receipts).toHaveLength(1);

  await wallet.vault.transact((tx) => tx.clear({ name: 'outbox' }));
  await wallet.restore(backup, PASSWORD);
  await wallet.followed(write);
  expect(await wallet.timestamps.list()).toEqual(receipts);
});

test('a damaged or newer receipt is refused by name, and other text is left alone', () => {
  const receipt = { type: 'TesseraTimestamp', version: 1, network: 'stardust:tst', content: 'x' };
  const failureOf = (text) => () => receiptIn(text);
  const refusal = (cause) => expect.objectContaining(coded('invalid-input', cause));

  expect(failureOf(JSON.stringify(receipt))).toThrow(refusal('"blockId" is missing'));
  expect(failureOf(JSON.stringify({ ...receipt, version: 2 }))).toThrow(refusal('newer Tessera'));
  expect(failureOf(JSON.stringify(receipt).slice(0, -1))).toThrow(refusal('not valid JSON'));
  expect(receiptIn('{"type":["TesseraTimestampCredential"]}')).toBeUndefined();
  expect(receiptIn('a.b.c')).toBeUndefined();
});
