import { describe, expect, test } from 'vitest';
import { loopbackFetch } from '../../../../test/support/loopback.ts';
import {
  behindIndexer,
  EXECUTE,
  STRANGER,
  update,
} from '../../../../test/support/rebased-indexer.ts';
import { coded, fragments } from '../../../../test/support/wallet.ts';
import { HOUR } from '../../../base/time.ts';
import { transactionDigest } from './accounts.ts';

describe('right after a write', () => {
  test('a second, equal payment waits for the first to show, and is then really made', async () => {
    const { node, method, pay } = await behindIndexer();
    node.indexer.hold();
    await pay();
    await expect(pay()).rejects.toMatchObject(coded('unreachable', 'is behind'));
    node.indexer.catchUp();
    await pay();
    expect(await method.lifecycle.ledger.funds.balanceOf(STRANGER)).toBe('10');
  });

  test('a node that answers with what was before is not believed', async () => {
    const { errors, method, did, write, pay } = await behindIndexer();
    const replay = (name) => {
      errors[name] = async (url, init) => {
        const old = await (await loopbackFetch(url, init)).json();
        errors[name] = undefined;
        replays[name] = () => Response.json(old);
        return Response.json(old);
      };
    };
    const replays = {};
    ['iota_getObject', 'iotax_getCoins'].forEach(replay);
    await write(update('a'));

    Object.assign(errors, replays);
    const behind = coded('unreachable', 'does not show your latest write');
    await expect(method.resolve(did)).rejects.toMatchObject(behind);
    await expect(pay()).rejects.toMatchObject(behind);
    errors.iota_getObject = () => Response.json({ result: { error: { code: 'notExists' } } });
    await expect(method.resolve(did)).rejects.toMatchObject(behind);
  });

  test('a new worker does not take an equal payment on an old coin for a new one', async () => {
    const { errors, wallet, pay } = await behindIndexer();
    errors.iotax_getCoins = async (url, init) => {
      const old = await (await loopbackFetch(url, init)).json();
      errors.iotax_getCoins = () => Response.json(old);
      return Response.json(old);
    };
    await pay();
    await expect(pay(wallet.restarted())).rejects.toMatchObject(coded('unreachable', 'is behind'));
  });

  test('a stopped write that arrives is not blamed on someone else', async () => {
    const { node, wallet, identityId, write, notices } = await behindIndexer();
    node.indexer.hold();
    const sent = await write({ kind: 'deactivate' }, true);
    await wallet.outbox.stop(sent.id);
    node.indexer.catchUp();
    await wallet.identities.refresh(identityId);
    expect(await notices()).toEqual([expect.stringContaining('either by an unconfirmed write')]);
    await wallet.outbox.resume();
    expect(await notices()).toEqual([expect.stringContaining('has taken effect after all')]);
  });

  test('a new worker does not call a new DID deleted because a node lacks it', async () => {
    const { errors, wallet, did, time, notices } = await behindIndexer();
    errors.iota_getObject = () => Response.json({ result: { error: { code: 'notExists' } } });
    errors.iota_multiGetObjects = (url, init) =>
      loopbackFetch(url, { ...init, body: init.body.replace(did.slice(-64), '7'.repeat(64)) });
    await wallet.restarted().sync.run({ force: true });
    expect(await notices()).toEqual([]);

    time.now += HOUR;
    await wallet.restarted().sync.run({ force: true });
    expect(await notices()).toEqual([expect.stringContaining('was deleted')]);
  });

  test('a full node is asked to show it before it answers', async () => {
    const { node } = await behindIndexer();
    const { params } = node.requests.find(({ method }) => method === EXECUTE);
    expect(params.at(-1)).toBe('WaitForLocalExecution');
  });
});

describe('pruning and the past', () => {
  test('payments are still reported after the cursor is pruned', async () => {
    const { node, wallet, notices } = await behindIndexer();
    node.prune();
    node.fund(wallet.address, 4n);
    await wallet.sync.run();
    expect(await notices()).toEqual([expect.stringContaining('received 0.000000004')]);
  });

  test('a node that has not seen the cursor yet does not bring old payments back', async () => {
    const { node, wallet, method } = await behindIndexer();
    const [digest, checkpoint] = (
      await method.lifecycle.ledger.funds.paymentsTo(wallet.address)
    ).cursor.split('@');
    const ahead = `${transactionDigest(Uint8Array.of(1))}@${Number(checkpoint) + 1}`;
    expect(await method.lifecycle.ledger.funds.paymentsTo(wallet.address, ahead)).toEqual({
      payments: [],
      cursor: ahead,
      more: false,
    });

    node.fund(wallet.address, 4n);
    const fromDigestAlone = await method.lifecycle.ledger.funds.paymentsTo(wallet.address, digest);
    expect(fromDigestAlone.payments).toMatchObject([{ amount: '4' }]);
  });

  test('a history is partial when pruning overtakes its pages', async () => {
    const { node, errors, method, did, write } = await behindIndexer();
    await write(update('a'));
    node.faults.pageSize(1);
    errors.iotax_queryTransactionBlocks = async (url, init) => {
      errors.iotax_queryTransactionBlocks = undefined;
      const firstPage = await loopbackFetch(url, init);
      node.prune();
      return firstPage;
    };
    expect(await method.history(did)).toMatchObject({ partial: true, versions: [{}] });
  });

  test('versions that it has pruned make a history partial', async () => {
    const { errors, method, did, write } = await behindIndexer();
    await write(update('a'));
    errors.iota_tryGetPastObject = 'Object version 3 not found in objects_history';
    expect(await method.history(did)).toMatchObject({ partial: true, versions: [{}] });
  });

  test('a history that lags does not reactivate an outdated document', async () => {
    const { node, method, did, write } = await behindIndexer();
    node.indexer.hold('transactions');
    await write(update('a'));
    await write({ kind: 'deactivate' });
    await expect(write({ kind: 'reactivate' })).rejects.toMatchObject(
      coded('unreachable', 'does not list the latest change'),
    );

    node.indexer.catchUp();
    await write({ kind: 'reactivate' });
    expect(fragments((await method.resolve(did)).document.service)).toEqual(['a']);
  });
});
