import { type ReactNode, useState } from 'react';
import type { Difference } from '../../../src/wallet/backup/arbiter.ts';
import { PasswordField } from '../components/fields.tsx';
import { saveFile } from '../components/files.tsx';
import { Form } from '../components/Form.tsx';
import { Screen } from '../components/Screen.tsx';
import { timeAgo } from '../components/time.ts';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { MergeReport } from './MergeReport.tsx';
import { RestoreForm } from './RestoreForm.tsx';

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

export function BackupScreen(): ReactNode {
  const lastBackupAt = useQuery('backup.state', {}).data?.lastBackupAt;
  const hasSetAside = useQuery('backup.hasSetAside', {}).data;
  const [differences, setDifferences] = useState<Difference[]>();

  async function save(password: string): Promise<void> {
    const today = new Date().toISOString().slice(0, 10);
    saveFile(`tessera-backup-${today}.json`, await call('backup.create', { password }));
  }

  async function bringBack(password: string): Promise<void> {
    setDifferences(await call('backup.bringBackSetAside', { password }));
  }

  return (
    <Screen title="Backup" back="/settings">
      {differences && (
        <div ref={bringIntoView}>
          <MergeReport differences={differences} />
        </div>
      )}
      <section className="panel" aria-label="Save a backup">
        <h2>Save a backup</h2>
        <p className="lead">
          One encrypted file with everything, including what your phrase cannot bring back.{' '}
          {lastBackupAt
            ? `You last made one ${timeAgo(lastBackupAt)}.`
            : 'You have not made one yet.'}
        </p>
        <WithPassword label="Password" action="Save backup" onSubmit={save} />
      </section>
      <section className="panel" aria-label="Restore a backup">
        <h2>Restore a backup</h2>
        <p className="lead">
          What is in it is added to this wallet, even if it has another phrase. What you have
          removed since stays removed.
        </p>
        <RestoreForm isMerge onRestored={setDifferences} />
      </section>
      {hasSetAside && (
        <section className="panel" aria-label="Your earlier wallet">
          <h2>Your earlier wallet</h2>
          <p className="lead">
            It was set aside when you started over. Its password brings it back.
          </p>
          <WithPassword label="Earlier password" action="Bring it back" onSubmit={bringBack} />
        </section>
      )}
    </Screen>
  );
}

function WithPassword(props: {
  label: string;
  action: string;
  onSubmit: (password: string) => Promise<void>;
}): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <Form
      submitLabel={props.action}
      onSubmit={() => props.onSubmit(password).then(() => setPassword(''))}
    >
      <PasswordField label={props.label} value={password} onChange={setPassword} />
    </Form>
  );
}
