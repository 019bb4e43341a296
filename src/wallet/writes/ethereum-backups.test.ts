import { afterAll, describe, expect, test, vi } from 'vitest';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { ethereumPayment } from '../../../test/support/ethereum-payment.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { startEthrNode } from '../../../tools/sandbox/ethr/index.ts';
import { DAY, MINUTE } from '../../base/time.ts';

// The wallet waits a moment for a block, and here only the test makes one.
vi.mock('../../base/time.ts', async (original) => ({ ...(await original()), sleep() {} }));

const node = await startEthrNode();
afterAll(() => node.close());

describe('a payment in a backup', () => {
  async function backedUp() {
    const subject = await ethereumPayment(node);
    subject.chain.sending = 'refused';
    const write = await subject.pay();
    const backup = await subject.wallet.backups.create(PASSWORD);
    subject.chain.sending = 'taken';
    const restored = browser({ fetch: subject.chain.fetch });
    await restored.restore(backup, PASSWORD);
    return { ...subject, write, backup, restored };
  }

  test('waits for the person, whether restored or merged', async () => {
    const { chain, write, backup, restored, paid, followed } = await backedUp();
    const other = await newWallet({ networks: [node.network], fetch: chain.fetch });
    await other.restore(backup, PASSWORD);
    for (const wallet of [restored, other]) {
      await wallet.catchUp();
      expect(await wallet.outbox.pending()).toMatchObject([
        { hold: 'restored', canSendAgain: true },
      ]);
    }
    expect(chain.seen.size).toBe(0);

    await other.outbox.sendAgain(write.id);
    await chain.mine();
    expect([(await followed(write, restored)).outcome.status, await paid()]).toEqual([
      'confirmed',
      5,
    ]);
  });

  test('is found made when the old wallet has sped it up', async () => {
    const { chain, write, restored, replace, payment, followed } = await backedUp();
    await replace(write, 'speed-up');
    await chain.mine(4);
    await chain.finalize();
    expect((await followed(write, restored)).outcome.status).toBe('confirmed');
    expect((await restored.writes.quote(payment)).alreadyPaid).toBeDefined();
  });

  test('does not come back to a wallet that is done with it', async () => {
    const { chain, wallet, write, backup, followed } = await backedUp();
    await followed(write);
    await chain.mine();
    await chain.finalize();
    await followed(write);
    wallet.time.offset += DAY + MINUTE;
    await wallet.unlock(PASSWORD);
    expect(await followed(write)).toBeUndefined();
    await wallet.restore(backup, PASSWORD);
    expect(await wallet.outbox.pending()).toEqual([]);
  });
});
