import { type ReactNode, useState } from 'react';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { call } from '../state/client.ts';
import { openInTab, surface } from '../state/surface.ts';

export function StartOver({ label }: { label: string }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);

  async function startOver(): Promise<void> {
    await call('wallet.setAside', {});
    if (surface !== 'tab') openInTab();
  }

  return (
    <>
      <Button tone="quiet" onClick={() => setIsAsking(true)}>
        {label}
      </Button>
      {isAsking && (
        <Dialog
          title="Start over?"
          confirmLabel="Start over"
          onConfirm={startOver}
          onClose={() => setIsAsking(false)}
        >
          <p>You can then restore from your recovery phrase or from a backup file.</p>
          <p className="lead">
            Nothing is deleted. What is stored now is set aside, and its password can bring it back
            under Settings, Backup.
          </p>
        </Dialog>
      )}
    </>
  );
}
