import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { TextField } from '../components/fields.tsx';
import { useQuery } from '../state/use-query.ts';

interface AddressFieldProps {
  label: string;
  hint?: string;
  networkId: string;
  value: string;
  onChange: (address: string) => void;
}

/** An address to paste, or one of the wallet's own accounts to pick. */
export function AddressField({ networkId, ...field }: AddressFieldProps): ReactNode {
  const accounts = useQuery('accounts.list', { networkId }).data ?? [];
  const [prefix = ''] = /^(0x|.*1)/.exec(accounts[0]?.address ?? '') ?? [];
  return (
    <div className="stack-tight">
      <TextField {...field} placeholder={`${prefix}…`} autoFocus />
      {accounts.length > 1 && (
        <div className="chips" role="group" aria-label="Your accounts">
          {accounts.map(({ address, name }) => (
            <Button key={address} small onClick={() => field.onChange(address)}>
              {name}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
