import { type ReactNode, useState } from 'react';
import type { Role } from '../../../src/did/control.ts';
import { AddressField } from '../accounts/AddressField.tsx';
import { FormScreen } from '../components/Form.tsx';
import { ROLES } from '../documents/ControllerRows.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { beginControlChange } from '../writes/flow.ts';

/** Gives one of the two roles to another address, and leaves the other as it is. */
export function RoleScreen({ identity, role }: IdentityProps & { role: Role }): ReactNode {
  const [address, setAddress] = useState('');
  const { name, may } = ROLES[role];
  const title = `Change ${name}`;

  function review(): void {
    const change = { add: [{ address, role, weight: 1 }], remove: [role], reweigh: [] };
    beginControlChange(title, { identityId: identity.id, change });
  }

  return (
    <FormScreen title={title} back="/control" submitLabel="Review" onSubmit={review}>
      <p className="lead">
        The {name} {may}. The DID stays the same.
      </p>
      <AddressField
        label={`New ${name}`}
        hint="They find their address under Funds in their own wallet."
        networkId={identity.method?.ledger?.id ?? ''}
        value={address}
        onChange={setAddress}
      />
    </FormScreen>
  );
}
