import { useCallback, useEffect, useState } from 'react';
import type { Failure } from '../../../src/base/errors.ts';
import type { UiInput, UiMethod, UiResult } from '../../messages/ui-requests.ts';
import { failureOf, read } from './client.ts';
import { useWallet } from './wallet.ts';

export interface Query<Data> {
  /** Stays while a newer answer loads, so that the screen does not flicker. */
  data?: Data;
  error?: Failure;
  loading: boolean;
  reload: () => void;
}

interface Answer<Data> {
  question: string;
  attempt: number;
  data?: Data;
  error?: Failure;
}

/** Asks again whenever the wallet changes. Pass `live: false` for a question that is costly. */
export function useQuery<Method extends UiMethod>(
  method: Method,
  params: UiInput<Method>,
  { live = true } = {},
): Query<UiResult<Method>> {
  const revision = useWallet((state) => (live ? state.revision : 0));
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState<Answer<UiResult<Method>>>();
  const question = JSON.stringify(params);

  useEffect(() => {
    let isCurrent = true;
    read(method, JSON.parse(question) as UiInput<Method>).then(
      (data) => isCurrent && setAnswer({ question, attempt, data }),
      (error: unknown) => isCurrent && setAnswer({ question, attempt, error: failureOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [method, question, revision, attempt]);

  const reload = useCallback(() => setAttempt((count) => count + 1), []);
  const loading = answer?.question !== question || answer.attempt !== attempt;
  return { data: answer?.data, error: loading ? undefined : answer.error, loading, reload };
}
