import { create } from 'zustand';
import type { Failure } from '../../../src/base/errors.ts';
import type { VaultStatus } from '../../../src/vault/vault.ts';
import { browser } from '../../browser.ts';
import type { WalletChanged } from '../../messages/ui-requests.ts';
import { callQuietly, failureOf, read } from './client.ts';

interface WalletState {
  /** Undefined until the worker has answered. */
  status?: VaultStatus;
  /** Why the worker cannot say, for as long as it cannot. */
  problem?: Failure;
  /** Grows with each change in the worker. Live queries ask again when it does. */
  revision: number;
}

export const useWallet = create<WalletState>(() => ({ revision: 0 }));

const TOUCH_INTERVAL = 15_000;
const RETRY_DELAY = 500;

let lastAsked = 0;
let lastShown = 0;

async function refresh(): Promise<void> {
  const asked = ++lastAsked;
  try {
    const status = await read('wallet.status', {});
    // Answers can overtake one another.
    if (asked < lastShown) return;
    lastShown = asked;
    useWallet.setState(({ revision }) => ({ status, problem: undefined, revision: revision + 1 }));
  } catch (error) {
    if (asked < lastShown) return;
    useWallet.setState({ problem: failureOf(error) });
    setTimeout(() => void refresh(), RETRY_DELAY);
  }
}

/** Keeps the store in step with the worker, and the worker aware that someone is here. */
export function followWallet(): void {
  void refresh();
  browser.runtime.onMessage.addListener((message: unknown): undefined => {
    if ((message as Partial<WalletChanged> | null)?.event === 'changed') void refresh();
  });

  let lastTouch = 0;
  const touch = (): void => {
    if (Date.now() - lastTouch < TOUCH_INTERVAL) return;
    lastTouch = Date.now();
    callQuietly('wallet.touch', {});
  };
  window.addEventListener('pointerdown', touch);
  window.addEventListener('keydown', touch);
}
