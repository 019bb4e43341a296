import type { ReactNode } from 'react';
import { Select } from '../components/fields.tsx';
import { useQuery } from '../state/use-query.ts';

interface AccountSelectProps {
  label: string;
  networkId: string;
  account: number;
  setAccount: (account: number) => void;
}

/** Shows itself only where there is a choice. */
export function AccountSelect(props: AccountSelectProps): ReactNode {
  const { label, networkId, account, setAccount } = props;
  const accounts = useQuery('accounts.list', { networkId }).data ?? [];
  if (accounts.length < 2) return null;
  return (
    <Select
      label={label}
      value={String(account)}
      onChange={(index) => setAccount(Number(index))}
      options={accounts.map(({ index, name }) => ({ value: String(index), label: name }))}
    />
  );
}
