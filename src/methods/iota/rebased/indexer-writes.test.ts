import { describe, expect, test } from 'vitest';
import { loopbackFetch } from '../../../../test/support/loopback.ts';
import {
  behindIndexer,
  EXECUTE,
  STRANGER,
  update,
} from '../../../../test/support/rebased-indexer.ts';
import { coded, fragments, service } from '../../../../test/support/wallet.ts';
import { HOUR, MINUTE } from '../../../base/time.ts';
import { SETTLING_TIME } from './ledger.ts';

describe.each([
  ['paid by the account', false, EXECUTE],
  ['sponsored', true, 'execute_tx'],
])('a write that is %s', (_, sponsored, route) => {
  test('goes through a whole life while the tables lag, each step sent once', async () => {
    const { node, wallet, method, after, sends, notices } = await behindIndexer();
    const identityId = await wallet.identities.create({ name: 'New', methodId: wallet.methodId });
    const add = [{ address: STRANGER, weight: 1 }];
    const steps = [
      { kind: 'publish' },
      update('a'),
      { kind: 'changeControl', change: { add, remove: [], reweigh: [] } },
      { kind: 'deactivate' },
      { kind: 'reactivate' },
      { kind: 'delete' },
    ];

    for (const [index, intent] of steps.entries()) {
      node.indexer.hold();
      const sent = await wallet.writes.quoteAndConfirm({ ...intent, identityId }, sponsored);
      const waiting = {
        outcome: undefined,
        problem: undefined,
        note: expect.stringContaining('has carried out the write'),
      };
      expect(sent).toMatchObject(waiting);
      node.indexer.catchUp('transactions');
      expect(await after(10 * MINUTE, sent)).toMatchObject(waiting);

      node.indexer.catchUp('objects');
      const { outcome } = await after(0, sent);
      expect([outcome.status, sends()]).toEqual(['confirmed', index + 1]);
      if (intent.kind !== 'reactivate') continue;
      expect(fragments((await method.resolve(outcome.did)).document.service)).toEqual(['a']);
    }
    expect([await notices(), (await wallet.views.list()).length]).toEqual([[], 2]);
  });

  test.each(['lags', 'prunes'])(
    'makes no twin when its reply is lost and the node %s',
    async (it) => {
      const { node, wallet, errors, after, notices } = await behindIndexer();
      const identityId = await wallet.identities.create({ name: 'New', methodId: wallet.methodId });
      node.indexer.hold();
      // Every answer is lost, the first after the write has run.
      node.faults.dropReply(route, Infinity);
      const sent = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId }, sponsored);
      node.faults.clear();
      errors[EXECUTE] = 'Object 0x1 is not available for consumption';
      expect(await after(0, sent)).toMatchObject({ outcome: undefined, problem: undefined });
      expect((await after(HOUR, sent)).outcome).toBeUndefined();

      node.indexer.catchUp(it === 'lags' ? 'objects' : undefined);
      if (it === 'prunes') node.prune();
      const { outcome } = await after(0, sent);
      expect(outcome.status).toBe('confirmed');
      expect(await wallet.views.list()).toHaveLength(2);
      expect((await wallet.views.detail(identityId)).did).toBe(outcome.did);
      expect(await notices()).toEqual([]);
    },
  );

  test('is not "changed from elsewhere" when its object shows before its transaction', async () => {
    const { node, method, did, write, after, notices } = await behindIndexer();
    node.indexer.hold('transactions');
    node.faults.dropReply(route, Infinity);
    expect((await write(update('a'), sponsored)).outcome.status).toBe('confirmed');

    // Nothing in the objects tells whether a change of weights succeeded or aborted.
    const [{ id }] = (await method.lifecycle.control.read(did)).controllers;
    const change = { add: [], remove: [], reweigh: [{ id, weight: 2 }] };
    const sent = await write({ kind: 'changeControl', change }, sponsored);
    expect(await after(HOUR, sent)).toMatchObject({
      outcome: undefined,
      note: expect.stringContaining('has run the write'),
    });
    node.indexer.catchUp();
    expect([(await after(0, sent)).outcome.status, await notices()]).toEqual(['confirmed', []]);
  });

  test('fails once the node shows which transaction took its inputs, and not before', async () => {
    const { node, did, write, after, otherDevice } = await behindIndexer();
    node.faults.dropRequest(route, Infinity);
    const sent = await write({ kind: 'deactivate' }, sponsored);
    node.faults.clear();
    const other = await otherDevice();
    await other.sync.run();
    node.indexer.hold();
    await other.updateIdentity(did).createService(service('theirs')).apply();

    expect((await after(0, sent)).outcome).toBeUndefined();
    node.indexer.catchUp('objects');
    expect((await after(0, sent)).outcome).toBeUndefined();
    node.indexer.catchUp();
    expect((await after(0, sent)).outcome.failure).toEqual(coded('conflict', 'somewhere else'));
  });
});

describe('a gas station', () => {
  test.each([0, -HOUR])(
    'that never got the write fails it by the ledger’s time (clock %i)',
    async (walletClockAhead) => {
      const { node, wallet, after } = await behindIndexer({ walletClockAhead });
      const identityId = await wallet.identities.create({ name: 'New', methodId: wallet.methodId });
      node.faults.dropRequest('execute_tx', Infinity);
      const sent = await wallet.writes.quoteAndConfirm({ kind: 'publish', identityId }, true);
      expect((await after(SETTLING_TIME, sent)).outcome).toBeUndefined();

      node.indexer.hold();
      expect((await after(HOUR, sent)).outcome).toBeUndefined();
      node.indexer.catchUp();
      expect((await after(0, sent)).outcome.failure).toEqual(coded('rejected', 'offer ended'));
    },
  );

  test('that forbids a write ends it, but not when it forbids a repeat', async () => {
    const { node, errors, write, after } = await behindIndexer();
    const forbid = () => Response.json({ error: 'Access denied' }, { status: 403 });
    errors.execute_tx = forbid;
    expect((await write(update('a'), true)).outcome.failure).toEqual({
      ...coded('rejected', 'rules'),
      details: { host: expect.any(String), httpStatus: 403 },
    });

    node.indexer.hold();
    errors.execute_tx = async (url, init) => {
      errors.execute_tx = forbid;
      await loopbackFetch(url, init);
      throw new Error('The reply was lost.');
    };
    const sent = await write(update('a'), true);
    expect((await after(HOUR, sent)).outcome).toBeUndefined();
    node.indexer.catchUp();
    expect((await after(0, sent)).outcome.status).toBe('confirmed');
  });
});

describe('refusals', () => {
  const WORDINGS = [
    'Transaction execution failed due to issues with transaction inputs, please review the errors and try again:\n- A new reason',
    'Transaction has non recoverable errors from at least 1/3 of validators: [NewReason]',
    'Invalid user signature: Required Signature is absent',
  ];

  test.each(WORDINGS)('a first attempt ends at: %s', async (wording) => {
    const { errors, write } = await behindIndexer();
    errors[EXECUTE] = `Indexer generic error: \`${wording}\``;
    expect((await write(update('a'))).outcome.status).toBe('failed');
    errors[EXECUTE] = undefined;
    expect((await write(update('b'))).outcome.status).toBe('confirmed');
  });

  test.each([
    'Indexer failed to read PostgresDB with error: `Transaction not present in DB`',
    'Transaction timed out before reaching finality',
    'Transaction failed to reach finality with transient error after 10 attempts: ObjectNotFound',
  ])('the write is sent again after: %s', async (wording) => {
    const { errors, write, after } = await behindIndexer();
    errors[EXECUTE] = wording;
    const sent = await write(update('a'));
    expect((await after(HOUR, sent)).outcome).toBeUndefined();
    errors[EXECUTE] = undefined;
    expect((await after(0, sent)).outcome.status).toBe('confirmed');
  });

  test.each([
    ['in known words', { [EXECUTE]: WORDINGS[0] }],
    [
      'in unknown words, with a dry run',
      {
        [EXECUTE]: 'Computer says no',
        iota_dryRunTransactionBlock: 'Error checking transaction input objects: A new reason',
      },
    ],
  ])('a repeat that is refused %s ends when the node has come past it', async (_, refusals) => {
    const { node, errors, write, after, sends } = await behindIndexer();
    node.faults.dropRequest(EXECUTE, Infinity);
    const sent = await write(update('a'));
    Object.assign(errors, refusals);
    expect((await after(0, sent)).outcome).toBeUndefined();

    const sentSoFar = sends();
    expect((await after(SETTLING_TIME, sent)).outcome).toBeUndefined();
    expect((await after(1, sent)).outcome.failure).toEqual(coded('rejected', 'A new reason'));
    expect(sends()).toBe(sentSoFar);
  });

  test('a payment whose record is pruned is known by the coin that it made', async () => {
    const { node, pay, after, otherDevice } = await behindIndexer();
    node.indexer.hold();
    node.faults.dropReply(EXECUTE, Infinity);
    const sent = await pay();
    node.faults.clear();
    node.indexer.catchUp();
    await pay(await otherDevice(), '6');
    node.prune();
    expect((await after(HOUR, sent)).outcome.status).toBe('confirmed');
  });

  test('a write is never called failed when nothing is left to tell its fate', async () => {
    const { node, write, after, otherDevice } = await behindIndexer();
    node.indexer.hold();
    node.faults.dropReply(EXECUTE, Infinity);
    const sent = await write({ kind: 'deactivate' });
    node.faults.clear();
    node.indexer.catchUp();
    const other = await otherDevice();
    await other.sync.run();
    const [{ id: identityId }] = await other.views.list();
    await other.writes.quoteAndConfirm({ kind: 'reactivate', identityId });
    node.prune();

    await after(0, sent);
    expect(await after(HOUR, sent)).toMatchObject({
      outcome: undefined,
      note: expect.stringContaining('may have gone through'),
    });
  });
});
