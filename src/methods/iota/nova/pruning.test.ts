import { expect, onTestFinished, test } from 'vitest';
import { newIssuer } from '../../../../test/support/issuer.ts';
import { environment, loopbackFetch } from '../../../../test/support/loopback.ts';
import { startNovaNode } from '../../../../tools/sandbox/nova/index.ts';
import { connectTo } from '../../index.ts';

const BLOCK_OF_THE_FIRST_SLOT = `0x${'ab'.repeat(32)}00000000`;
const MAY_BE_THROUGH = {
  status: 'pending',
  note: expect.stringContaining('may have gone through'),
};

async function connect(account, strangersFirst = 0) {
  const node = await startNovaNode();
  onTestFinished(() => node.close());
  const { ledger } = await connectTo(node.network, environment);
  const addressOf = ({ publicJwk }) => ledger.funds.addressOf(publicJwk);
  // The sandbox numbers its gifts, so this gives the account's coin another id.
  for (let count = 0; count < strangersFirst; count++) node.fund(addressOf(newIssuer()), 100_000n);
  node.fund(addressOf(account), 1_000_000n);
  return { node, ledger, stranger: addressOf(newIssuer()) };
}

/** A payment that went through, and a node that has neither its block, its inputs nor its outputs. */
async function longAfterPayment() {
  const account = newIssuer();
  const then = await connect(account);
  const signed = await (await then.ledger.funds.send(then.stranger, '100000', { account })).sign();
  await then.ledger.submit(signed, { account });
  expect(await then.ledger.funds.balanceOf(then.stranger)).toBe('100000');

  const { node, ledger } = await connect(account, 1);
  const write = { ...signed, attachments: [BLOCK_OF_THE_FIRST_SLOT] };
  async function sendAgain() {
    const answer = await ledger.submit(write, { account, isRepeat: true });
    write.attachments = answer.attachments;
  }
  return { node, sendAgain, outcome: () => ledger.outcomeOf(write) };
}

test.each(['final', 'mid-2023', 'october-2023', 'december-2023'])(
  'a payment that is refused for its pruned inputs is not called failed, in the %s form',
  async (form) => {
    const { node, sendAgain, outcome } = await longAfterPayment();
    node.form = form;
    await sendAgain();
    expect(await outcome()).toMatchObject(MAY_BE_THROUGH);
  },
);

test('nor is one whose new blocks are all orphaned, and it burns no more credit', async () => {
  const { node, sendAgain, outcome } = await longAfterPayment();
  node.autoConfirm = false;
  // As iota-core does with a block whose inputs it never finds.
  for (let count = 0; count < 4; count++) {
    await sendAgain();
    for (const id of node.pending()) node.drop(id, 'orphaned');
  }
  expect(await outcome()).toMatchObject(MAY_BE_THROUGH);
  expect(node.requests.filter(({ route }) => route === 'submit').length).toBeLessThanOrEqual(3);
});

test('a payment whose outputs the node keeps is confirmed, though its repeats were lost', async () => {
  const account = newIssuer();
  const { node, ledger, stranger } = await connect(account);
  const signed = await (await ledger.funds.send(stranger, '100000', { account })).sign();
  await ledger.submit(signed, { account });

  // It has pruned the transaction's records, and none of the outputs.
  async function fetch(url, init) {
    if (url.includes('/transactions/')) return new Response(null, { status: 404 });
    const [, blockId] = /blocks\/(\w+)\/metadata/.exec(url) ?? [];
    return blockId ? Response.json({ blockId, blockState: 'orphaned' }) : loopbackFetch(url, init);
  }
  const later = await connectTo(node.network, { ...environment, fetch });
  const attachments = ['01', '02', '03'].map((byte) => `0x${byte.repeat(36)}`);
  expect(await later.ledger.outcomeOf({ ...signed, attachments })).toMatchObject({
    status: 'confirmed',
  });
});
