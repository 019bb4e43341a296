import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { useAction } from '../state/use-action.ts';
import { Button } from './Button.tsx';
import { Problem } from './feedback.tsx';
import { TextField } from './fields.tsx';

interface DialogProps {
  title: string;
  confirmLabel: string;
  danger?: boolean;
  onConfirm: () => unknown;
  onClose: () => void;
  children: ReactNode;
}

/** Asks before something is done. It is open for as long as it is rendered. */
export function Dialog(props: DialogProps): ReactNode {
  const { title, confirmLabel, danger, onConfirm, onClose, children } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const { run, pending, error } = useAction();
  useEffect(() => dialog.current?.showModal(), []);

  async function confirm(): Promise<void> {
    await onConfirm();
    dialog.current?.close();
  }

  return (
    <dialog ref={dialog} className="dialog" aria-labelledby={titleId} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(confirm);
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <Problem error={error} />
        <div className="button-row">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <Button type="submit" tone={danger ? 'danger' : 'primary'} pending={pending}>
            {confirmLabel}
          </Button>
        </div>
      </form>
    </dialog>
  );
}

interface NameDialogProps {
  title: string;
  initial?: string;
  onSave: (name: string) => unknown;
  onClose: () => void;
}

export function NameDialog({ title, initial = '', onSave, onClose }: NameDialogProps): ReactNode {
  const [name, setName] = useState(initial);
  return (
    <Dialog title={title} confirmLabel="Save" onConfirm={() => onSave(name)} onClose={onClose}>
      <TextField
        label="Name"
        hint="Only you see it."
        value={name}
        onChange={setName}
        maxLength={60}
      />
    </Dialog>
  );
}
