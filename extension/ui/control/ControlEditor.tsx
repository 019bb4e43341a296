import { Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { shorten } from '../../../src/base/display/text.ts';
import type { ControlView } from '../../../src/wallet/identities/control-view.ts';
import { AddressField } from '../accounts/AddressField.tsx';
import { Button, IconButton } from '../components/Button.tsx';
import { TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { beginControlChange } from '../writes/flow.ts';

interface EditorProps {
  identityId: string;
  control: ControlView;
  networkId: string;
}

export function ControlEditor({ identity: { id, control, method } }: IdentityProps): ReactNode {
  if (!control || !method?.ledger) return null;
  return <ChangeControllers identityId={id} control={control} networkId={method.ledger.id} />;
}

interface Seat {
  key: string;
  /** Absent for a controller that is being added. */
  label?: string;
  address: string;
  weight: string;
}

function ChangeControllers({ identityId, control, networkId }: EditorProps): ReactNode {
  const [before] = useState(control.controllers);
  const [threshold, setThreshold] = useState(String(control.threshold));
  const [seats, setSeats] = useState(() =>
    before.map(({ id, address = id, weight, accountName }): Seat => {
      const label = accountName ? `You (${accountName})` : shorten(address);
      return { key: id, label, address, weight: String(weight) };
    }),
  );

  const edit = (seat: Seat, changes: Partial<Seat>): void =>
    setSeats(seats.map((other) => (other === seat ? { ...seat, ...changes } : other)));

  function submit(): void {
    const seatOf = (id: string): Seat | undefined => seats.find(({ key }) => key === id);
    const change = {
      threshold: Number(threshold),
      add: seats
        .filter(({ label }) => label === undefined)
        .map(({ address, weight }) => ({ address, weight: Number(weight) })),
      remove: before.filter(({ id }) => !seatOf(id)).map(({ id }) => id),
      reweigh: before.flatMap(({ id, weight }) => {
        const now = Number(seatOf(id)?.weight ?? weight);
        return now === weight ? [] : [{ id, weight: now }];
      }),
    };
    beginControlChange('Change control', { identityId, change });
  }

  return (
    <FormScreen title="Change controllers" back="/control" submitLabel="Review" onSubmit={submit}>
      {seats.map((seat) => (
        <div
          key={seat.key}
          className="seat"
          role="group"
          aria-label={seat.label ?? 'New controller'}
        >
          {seat.label === undefined ? (
            <AddressField
              label="Address"
              networkId={networkId}
              value={seat.address}
              onChange={(address) => edit(seat, { address })}
            />
          ) : (
            <p className="seat-name">{seat.label}</p>
          )}
          <TextField
            label="Votes"
            type="number"
            value={seat.weight}
            onChange={(weight) => edit(seat, { weight })}
          />
          <IconButton
            icon={Trash2}
            label="Remove controller"
            to={() => setSeats(seats.filter((other) => other !== seat))}
          />
        </div>
      ))}
      <Button
        icon={Plus}
        onClick={() => setSeats([...seats, { key: crypto.randomUUID(), address: '', weight: '1' }])}
      >
        Add a controller
      </Button>
      <TextField
        label="Votes needed for a change"
        hint="A controller with fewer votes than this can only propose a change."
        type="number"
        value={threshold}
        onChange={setThreshold}
      />
    </FormScreen>
  );
}
