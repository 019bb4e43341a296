import { keepPreviousData, useQuery as useCachedQuery } from '@tanstack/react-query';
import { useCallback, useState } from 'react';
import type { Failure } from '../../../src/base/errors.ts';
import { CLOCK, type QueryMethod, UI_QUERIES } from '../../messages/ui-queries.ts';
import type { UiInput, UiResult } from '../../messages/ui-requests.ts';
import { call, failureOf } from './client.ts';

export interface Query<Data> {
  /** Stays while a newer answer loads, so that the screen does not flicker. */
  data?: Data;
  error?: Failure;
  /** Until there is an answer to these params, and to the latest `reload`. */
  loading: boolean;
  reload: () => void;
}

const CLOCK_TICK = 60_000;

/** Asks the worker, and again whenever something changes that `UI_QUERIES` says it reads. */
export function useQuery<Method extends QueryMethod>(
  method: Method,
  params: UiInput<Method>,
): Query<UiResult<Method>> {
  const reads: string[] | 'once' = UI_QUERIES[method];
  const [attempt, setAttempt] = useState(() => (reads === 'once' ? crypto.randomUUID() : 'shared'));
  const { data, error, isPending, isPlaceholderData } = useCachedQuery({
    queryKey: [method, params, attempt],
    // Wrapped, because the cache cannot hold `undefined`.
    queryFn: async () => ({ result: await call(method, params) }),
    placeholderData: keepPreviousData,
    refetchInterval: reads !== 'once' && reads.includes(CLOCK) && CLOCK_TICK,
  });

  const reload = useCallback(() => setAttempt(crypto.randomUUID()), []);
  const loading = isPending || isPlaceholderData;
  return { ...(error ? { error: failureOf(error) } : { data: data?.result }), loading, reload };
}
