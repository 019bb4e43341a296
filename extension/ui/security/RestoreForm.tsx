import { type ReactNode, useState } from 'react';
import type { Difference } from '../../../src/wallet/backup/arbiter.ts';
import { Option } from '../components/choices.tsx';
import { PasswordField } from '../components/fields.tsx';
import { FileButton, readTextFile } from '../components/files.tsx';
import { Form } from '../components/Form.tsx';
import { call } from '../state/client.ts';

interface RestoreFormProps {
  /** Set for a wallet that is in use. */
  isMerge?: boolean;
  onRestored: (differences: Difference[]) => void;
}

export function RestoreForm({ isMerge, onRestored }: RestoreFormProps): ReactNode {
  const [file, setFile] = useState<File>();
  const [password, setPassword] = useState('');
  const [bringsBackDeleted, setBringsBackDeleted] = useState(false);

  async function restore(): Promise<void> {
    if (!file) throw new Error('Choose a backup file first.');
    const text = await readTextFile(file);
    const differences = await call('backup.restore', { text, password, bringsBackDeleted });
    setPassword('');
    onRestored(differences);
  }

  return (
    <Form submitLabel="Restore" onSubmit={restore}>
      <FileButton
        label={file?.name ?? 'Choose a backup file'}
        onFiles={([chosen]) => setFile(chosen)}
      />
      <PasswordField
        label="Backup password"
        hint="The wallet’s password at the time of the backup."
        value={password}
        onChange={setPassword}
      />
      {isMerge && (
        <div className="rows">
          <Option
            title="Bring back what I deleted"
            checked={bringsBackDeleted}
            onChange={setBringsBackDeleted}
          >
            Credentials and timestamps that are in the backup, and that you deleted here since.
          </Option>
        </div>
      )}
    </Form>
  );
}
