import { type ReactNode, useState } from 'react';
import { PasswordField } from '../components/fields.tsx';
import { FileButton, readTextFile } from '../components/files.tsx';
import { Form } from '../components/Form.tsx';
import { call } from '../state/client.ts';

export function RestoreForm({ onRestored }: { onRestored: () => void }): ReactNode {
  const [file, setFile] = useState<File>();
  const [password, setPassword] = useState('');

  async function restore(): Promise<void> {
    if (!file) throw new Error('Choose a backup file first.');
    await call('backup.restore', { text: await readTextFile(file), password });
    setPassword('');
    onRestored();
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
    </Form>
  );
}
