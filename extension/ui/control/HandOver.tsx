import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AddressField } from '../accounts/AddressField.tsx';
import { Select } from '../components/fields.tsx';
import { ActionButton, FormScreen } from '../components/Form.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { beginControlChange } from '../writes/flow.ts';

export function HandOver({ identity: { id, control, method } }: IdentityProps): ReactNode {
  const networkId = method?.ledger?.id ?? '';
  const accounts = useQuery('accounts.list', { networkId }).data ?? [];
  const [address, setAddress] = useState('');
  const [payer, setPayer] = useState('');

  const own = control?.controllers.filter(({ accountName }) => accountName !== undefined) ?? [];
  const others = accounts.filter((account) => !own.some((it) => it.address === account.address));
  const title = method?.hasOneController ? 'Change controller' : 'Hand over';

  function review(): void {
    const weight = own.reduce((sum, controller) => sum + controller.weight, 0);
    const change = { add: [{ address, weight }], remove: own.map((it) => it.id), reweigh: [] };
    const paidBy = payer ? Number(payer) : undefined;
    beginControlChange(title, { identityId: id, change, paidBy });
  }

  async function addAccount(): Promise<void> {
    const index = await call('accounts.add', { name: `Account ${accounts.length + 1}` });
    const all = await call('accounts.list', { networkId });
    setAddress(all.find((account) => account.index === index)?.address ?? '');
  }

  return (
    <FormScreen title={title} back="/control" submitLabel="Review" onSubmit={review}>
      <p className="lead">
        {method?.hasOneController
          ? 'The new account becomes the only one that can change this identity. The DID stays the same.'
          : 'The new account takes your place as a controller. The keys in the document stay as they are until it changes them.'}
      </p>
      <AddressField
        label="New controller"
        hint="They find their address under Funds in their own wallet."
        networkId={networkId}
        value={address}
        onChange={setAddress}
      />
      <ActionButton tone="quiet" small icon={Plus} work={addAccount}>
        Use a new account of mine
      </ActionButton>
      {method?.hasOneController && others.length > 0 && (
        <Select
          label="Paid by"
          hint="Another account can pay. The present controller then only signs."
          value={payer}
          onChange={setPayer}
          options={[
            { value: '', label: 'The present controller' },
            ...others.map(({ index, name }) => ({ value: String(index), label: name })),
          ]}
        />
      )}
    </FormScreen>
  );
}
