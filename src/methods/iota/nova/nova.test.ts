import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { loopbackFetch } from '../../../../test/support/loopback.ts';
import { rewriting, STARTING_FUNDS, walletOn } from '../../../../test/support/utxo.ts';
import { coded } from '../../../../test/support/wallet.ts';
import { startNovaNode } from '../../../../tools/sandbox/nova/index.ts';
import { MINUTE } from '../../../base/time.ts';
import { draftBlockFailure, draftTransactionFailure, transactionFailure } from './reasons.ts';

const DRAFT_FORMS = ['mid-2023', 'october-2023', 'december-2023'];
const CONFIRMED = { outcome: { status: 'confirmed' } };

const node = await startNovaNode();
afterAll(() => node.close());
beforeEach(() => {
  while (node.pending().length > 0) node.advance();
  Object.assign(node, { autoConfirm: true, form: 'final' });
  node.faults.clear();
});

async function pendingPayment(options) {
  const wallet = await walletOn(node, options);
  node.autoConfirm = false;
  return { wallet, write: await wallet.pay(100_000n) };
}

/** A node that gives `reply` for all metadata, and whose commitments can be moved far ahead. */
function withoutMetadata(reply) {
  let slotsAhead = 0;
  const fetch = rewriting(/(metadata|issuance)$/, (json, url) => {
    if (url.endsWith('metadata')) return reply();
    json.latestCommitment.slot += slotsAhead;
    return json;
  });
  return { fetch, commitEverything: () => (slotsAhead = 1000) };
}

const finalize = (ids) => [1, 2, 3].forEach(() => node.advance(ids));

describe.each(['final', ...DRAFT_FORMS])('in the %s form', (form) => {
  beforeEach(() => void (node.form = form));

  test('a transfer goes from pending to finalized, in one block', async () => {
    const { wallet, write } = await pendingPayment();
    const blocks = node.pending();
    for (const stage of ['is pending', 'has accepted', 'not final yet']) {
      const waiting = { outcome: undefined, note: expect.stringContaining(stage) };
      expect(await wallet.followed(write)).toMatchObject(waiting);
      node.advance(blocks);
    }
    expect(await wallet.followed(write)).toMatchObject(CONFIRMED);
    expect([blocks.length, node.pending()]).toEqual([1, []]);
    expect(await wallet.balances()).toEqual([900_000n, 100_000n]);
  });

  test('the loser of a conflict is told so, though the forms number it differently', async () => {
    const { wallet, write } = await pendingPayment();
    const twin = await walletOn(node, { phrase: wallet.phrase, coins: [] });
    await twin.pay(200_000n);
    finalize(node.pending().toReversed());
    expect((await wallet.followed(write)).outcome.failure).toEqual(
      coded('conflict', 'at the same moment'),
    );
  });
});

test.each(DRAFT_FORMS)('a block that is rejected in the %s form says why', async (form) => {
  node.form = form;
  const { wallet, write } = await pendingPayment();
  node.reject(node.pending()[0], 8);
  expect((await wallet.followed(write)).outcome.failure).toEqual(
    coded('rejected', 'too little mana'),
  );
});

test.each(['dropped', 'orphaned'])('a %s block is issued again', async (state) => {
  const { wallet, write } = await pendingPayment();
  node.drop(node.pending()[0], state);
  expect((await wallet.followed(write)).note).toContain('reattached');
  finalize(node.pending());
  expect(await wallet.followed(write)).toMatchObject(CONFIRMED);
  expect(await wallet.balances()).toEqual([900_000n, 100_000n]);
});

test.each([
  ['orphaned', { outcome: { failure: coded('rejected', '3 times') } }],
  ['dropped', { outcome: undefined, note: expect.stringContaining('congested') }],
])('three %s blocks are the last', async (state, status) => {
  const { wallet, write } = await pendingPayment();
  for (let blocks = 0; blocks < 3; blocks++) {
    node.drop(node.pending()[0], state);
    await wallet.followed(write);
  }
  expect(await wallet.followed(write)).toMatchObject(status);
  expect(node.pending()).toEqual([]);
});

// iota-core gives these as faults of its own.
const serverError = (message) => Response.json({ error: { message } }, { status: 500 });

test('a block that the node filters out is refused, though the status is 500', async () => {
  const fetch = (url, init) =>
    url.endsWith('/blocks')
      ? serverError('block filtered: account expired')
      : loopbackFetch(url, init);
  const { write } = await pendingPayment({ fetch });
  expect(write.outcome.failure).toEqual({
    ...coded('rejected', 'account expired'),
    details: { host: expect.any(String), httpStatus: 400 },
  });
});

test('a transfer whose blocks are pruned is known by its outputs', async () => {
  const { fetch, commitEverything } = withoutMetadata(() => serverError('epoch 3 has been pruned'));
  const wallet = await walletOn(node, { fetch });
  const write = await wallet.pay(100_000n);
  commitEverything();
  expect(await wallet.followed(write)).toMatchObject(CONFIRMED);
});

test('someone else’s badly signed copy does not fail a transfer that is under way', async () => {
  const verdict = { transactionState: 'failed', transactionFailureReason: 5 };
  const fetch = rewriting(/transactions\/\w+\/metadata/, () => verdict);
  expect((await pendingPayment({ fetch })).write.outcome).toBeUndefined();
});

test('a block that the node does not know is waited for until its slot is committed', async () => {
  const { fetch, commitEverything } = withoutMetadata(() => new Response(null, { status: 404 }));
  const { wallet, write } = await pendingPayment({ fetch });
  const posts = () => node.requests.filter(({ route }) => route === 'submit').length;
  const before = posts();

  expect((await wallet.followed(write)).note).toContain('does not show the block yet');
  expect(posts()).toBe(before);
  commitEverything();
  await wallet.followed(write);
  expect(posts()).toBe(before + 1);
});

test('a lost reply pays once', async () => {
  const wallet = await walletOn(node);
  node.faults.dropReply('submit');
  expect(await wallet.followed(await wallet.pay(100_000n))).toMatchObject(CONFIRMED);
  expect(await wallet.balances()).toEqual([900_000n, 100_000n]);
});

test.each([-5, 5])('a clock that is %d minutes off does no harm', async (minutes) => {
  const wallet = await walletOn(node);
  wallet.time.offset = minutes * MINUTE;
  expect(await wallet.pay(100_000n)).toMatchObject(CONFIRMED);
});

test('a payment keeps to the minimum deposit, and may take several coins', async () => {
  const wallet = await walletOn(node, { coins: [STARTING_FUNDS, 20_000n] });
  await expect(wallet.pay(14_099n)).rejects.toMatchObject(coded('invalid-input', '0.0141 NOVA'));
  expect(await wallet.pay(STARTING_FUNDS - 1n)).toMatchObject(CONFIRMED);
  expect(await wallet.balances()).toEqual([20_001n, STARTING_FUNDS - 1n]);
});

test('an issuer account that cannot be used is found out before anything is signed', async () => {
  const problemOf = async (options) => {
    const { methodId, writes } = await walletOn(node, options);
    const intent = {
      kind: 'timestamp',
      networkId: methodId,
      account: 0,
      subject: { kind: 'credential', name: 'x' },
      content: 'x',
    };
    return (await writes.quote(intent)).problem;
  };
  const details = { address: expect.stringMatching(/^nova1p/) };
  const aboutIssuer = (code, cause) => ({ ...coded(code, cause), details });
  const inDebt = rewriting(/congestion/, (json) => ({ ...json, blockIssuanceCredits: '-1' }));
  const networks = [{ ...node.network, issuerId: `0x${'77'.repeat(32)}` }];

  expect(await problemOf({ coins: [] })).toEqual(aboutIssuer('insufficient-funds', 'list the key'));
  expect(await problemOf({ fetch: inDebt })).toEqual(aboutIssuer('rejected', 'in debt'));
  const expired = rewriting(/congestion/, (json) => ({ ...json, slot: 2 ** 32 }));
  expect(await problemOf({ fetch: expired })).toEqual(aboutIssuer('rejected', 'has expired'));
  expect(await problemOf({ networks })).toEqual(aboutIssuer('not-found', 'no such issuer account'));
});

test.each([
  ['draft block', draftBlockFailure, 12, 13],
  ['draft transaction', draftTransactionFailure, 26, 27],
  ['final transaction', transactionFailure, 69, 32],
])('every %s reason is in words', (_, failureFor, last, distinct) => {
  const codes = [...Array.from({ length: last }, (_, index) => index + 1), 255];
  const sentences = codes.map((code) => failureFor(code).message);
  expect(sentences.filter((sentence) => /\d/.test(sentence))).toEqual([]);
  expect(new Set(sentences).size).toBe(distinct);
});
