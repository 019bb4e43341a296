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

/** These are costly, or must stay what the person was looking at. */
const ASKED_ONCE: ReadonlySet<UiMethod> = new Set<UiMethod>([
  'approvals.isRepeating',
  'approvals.linkage',
  'approvals.origin',
  'approvals.review',
  'backup.hasSetAside',
  'identities.history',
  'linkage.ofIssuer',
  'linkage.ofWebsite',
  'timestamps.check',
  'writes.quote',
]);

/** Asks again whenever the wallet changes. */
export function useQuery<Method extends UiMethod>(
  method: Method,
  params: UiInput<Method>,
): Query<UiResult<Method>> {
  const revision = useWallet((state) => (ASKED_ONCE.has(method) ? 0 : state.revision));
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
