import { notifyManager, QueryObserver, queryOptions, useQuery } from '@tanstack/react-query';
import type { Failure } from '../../../src/base/errors.ts';
import type { VaultStatus } from '../../../src/vault/vault.ts';
import { browser } from '../../browser.ts';
import type { WalletChanged } from '../../messages/ui-queries.ts';
import { call, callQuietly, failureOf } from './client.ts';
import { forgetAnswers, queryClient, refetchAffected } from './query-cache.ts';

const TOUCH_INTERVAL = 15_000;

const STATUS = queryOptions({
  queryKey: ['wallet.status'],
  queryFn: () => call('wallet.status', {}),
  staleTime: Infinity,
  retry: true,
  retryDelay: 500,
});

/** No status until the worker has answered. The problem says why it cannot, while it cannot. */
export function useWalletStatus(): { status?: VaultStatus; problem?: Failure } {
  const { data, failureReason } = useQuery(STATUS);
  return { status: data, problem: failureReason ? failureOf(failureReason) : undefined };
}

/** Keeps the queries in step with the worker, and the worker aware that someone is here. */
export function followWallet(): void {
  // The default is a timer, which the popup would wait for after each answer.
  notifyManager.setScheduler(queueMicrotask);

  let wasUnlocked = false;
  new QueryObserver(queryClient, STATUS).subscribe(({ data: status }) => {
    const hasLocked = wasUnlocked && status !== 'unlocked';
    wasUnlocked = status === 'unlocked';
    if (hasLocked) forgetAnswers();
  });

  browser.runtime.onMessage.addListener((received: unknown): undefined => {
    const message = received as WalletChanged | null;
    if (message?.event === 'changed') void refetchAffected(message.collections);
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
