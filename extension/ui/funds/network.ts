import { create } from 'zustand';
import type { LedgerInfo } from '../../../src/wallet/identities/method-info.ts';
import { useQuery } from '../state/use-query.ts';

const useChoice = create<{ networkId?: string }>(() => ({}));

interface FundsNetwork {
  /** Undefined while loading. */
  networks?: LedgerInfo[];
  network?: LedgerInfo;
  choose: (networkId: string) => void;
}

/** The network whose funds are shown: the chosen one, else that of an identity, else the first. */
export function useFundsNetwork(): FundsNetwork {
  const { networkId } = useChoice();
  const all = useQuery('networks.ledgers', {}).data;
  const identities = useQuery('identities.list', {}).data;
  const choose = (chosen: string): void => useChoice.setState({ networkId: chosen });
  if (!all || !identities) return { choose };

  const networks = all.filter(({ hasFunds }) => hasFunds);
  const own = identities.filter(({ watched }) => !watched).map(({ method }) => method?.ledger?.id);
  const [preferred] = [networkId, ...own].flatMap((id) => networks.filter((it) => it.id === id));
  return { networks, network: preferred ?? networks[0], choose };
}
