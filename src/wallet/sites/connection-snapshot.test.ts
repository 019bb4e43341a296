import { expect, test, vi } from 'vitest';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { DAY } from '../../base/time.ts';
import { readSessionSnapshot } from '../../vault/session-snapshot.ts';

const ORIGIN = 'https://shop.example';

const seen = ({ options }) => readSessionSnapshot(options.sessionStore, options.clock());

test('the snapshot follows connections, merges and the lock', async () => {
  const [wallet, other] = [await newWallet(), await newWallet()];
  expect(await seen(wallet)).toEqual({ snapshot: {} });

  const did = await wallet.sites.connect(ORIGIN);
  expect(await seen(wallet)).toEqual({ snapshot: { [ORIGIN]: did } });
  await wallet.vault.lock();
  expect(await seen(wallet)).toBeUndefined();
  await wallet.unlock(PASSWORD);
  await wallet.vault.keepUnlocked();
  expect(await seen(wallet)).toEqual({ snapshot: { [ORIGIN]: did } });

  await other.restore(await wallet.backups.create(PASSWORD), PASSWORD);
  expect(await seen(other)).toEqual({ snapshot: { [ORIGIN]: did } });
  await wallet.sites.disconnect(ORIGIN);
  expect(await seen(wallet)).toEqual({ snapshot: {} });
  wallet.time.offset = 2 * DAY;
  expect(await seen(wallet)).toBeUndefined();
});

test('the snapshot goes when the connections are found to be lost', async () => {
  const wallet = await newWallet();
  await wallet.sites.connect(ORIGIN);
  wallet.options.store.entries.clear();
  await wallet.accounts.add('Second account');
  expect(await seen(wallet)).toEqual({ snapshot: undefined });
});

test('a worker that dies just after a disconnection leaves no snapshot that still shows the site', async () => {
  const wallet = await newWallet();
  await wallet.sites.connect(ORIGIN);

  const { store } = wallet.options;
  const write = store.write.bind(store);
  const written = new Promise((resolve) => {
    vi.spyOn(store, 'write').mockImplementation((changes) => {
      resolve(write(changes));
      return new Promise(() => {});
    });
  });
  void wallet.sites.disconnect(ORIGIN);
  await written;

  expect(await seen(wallet)).toEqual({ snapshot: undefined });
  expect(await wallet.restarted().sites.connectionOf(ORIGIN)).toBeUndefined();
});
