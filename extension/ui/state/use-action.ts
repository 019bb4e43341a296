import { useRef, useState } from 'react';
import type { Failure } from '../../../src/base/errors.ts';
import { failureOf } from './client.ts';

export interface Action {
  /** Does nothing while an earlier run is under way, so a double click acts once. */
  run: (work: () => unknown) => void;
  pending: boolean;
  error?: Failure;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ pending: false });
  const running = useRef(false);

  async function perform(work: () => unknown): Promise<void> {
    running.current = true;
    setState({ pending: true });
    try {
      await work();
      setState({ pending: false });
    } catch (error) {
      setState({ pending: false, error: failureOf(error) });
    } finally {
      running.current = false;
    }
  }

  return {
    ...state,
    run: (work) => {
      if (!running.current) void perform(work);
    },
  };
}
