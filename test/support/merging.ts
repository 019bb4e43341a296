import { browser } from '../fixtures/used-wallet.ts';
import { PASSWORD } from './wallet.ts';

let now = 0;
/** One clock for all copies, on which no two things happen at once. */
export const clock = () => (now = Math.max(now + 1, Date.now()));

export const backUp = (wallet) => wallet.backups.create(PASSWORD);
export const merge = (wallet, file) => wallet.restore(file, PASSWORD);
export const count = async (list) => (await list).length;

export async function copyOf(wallet, options = {}) {
  const copy = browser({ clock, ...options });
  await merge(copy, await backUp(wallet));
  return copy;
}
