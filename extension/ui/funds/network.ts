import { create } from 'zustand';
import type { MethodInfo } from '../../../src/wallet/identities/method-info.ts';
import { useQuery } from '../state/use-query.ts';

const useChoice = create<{ methodId?: string }>(() => ({}));

interface FundsNetwork {
  /** Undefined while loading. */
  methods?: MethodInfo[];
  method?: MethodInfo;
  choose: (methodId: string) => void;
}

/** The network whose funds are shown: the chosen one, else that of an identity, else the first. */
export function useFundsNetwork(): FundsNetwork {
  const { methodId } = useChoice();
  const all = useQuery('networks.methods', {}).data;
  const identities = useQuery('identities.list', {}).data;
  const choose = (chosen: string): void => useChoice.setState({ methodId: chosen });
  if (!all || !identities) return { choose };

  const methods = all.filter(({ hasFunds }) => hasFunds);
  const own = identities.filter(({ watched }) => !watched).map(({ method }) => method?.id);
  const [preferred] = [methodId, ...own].flatMap((id) => methods.filter((it) => it.id === id));
  return { methods, method: preferred ?? methods[0], choose };
}
