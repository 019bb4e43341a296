import { Fingerprint } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Empty } from '../components/feedback.tsx';
import { PasswordField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { createPasskey } from './passkey.ts';

export function PasskeyScreen(): ReactNode {
  const passkey = useQuery('wallet.passkey', {}).data;
  const [password, setPassword] = useState('');

  async function add(): Promise<void> {
    // First, so that a wrong password leaves no useless passkey behind.
    await call('wallet.checkPassword', { password });
    await call('wallet.addPasskey', { password, ...(await createPasskey()) });
    setPassword('');
  }

  if (passkey) {
    return (
      <FormScreen
        title="Passkey"
        back="/settings"
        submitLabel="Remove passkey"
        onSubmit={() => call('wallet.removePasskey', {})}
      >
        <Empty icon={Fingerprint} tone="good" title="A passkey unlocks this wallet">
          Your password works too. You still need it for backups, so keep it.
        </Empty>
      </FormScreen>
    );
  }
  return (
    <FormScreen title="Passkey" back="/settings" submitLabel="Add a passkey" onSubmit={add}>
      <p className="lead">
        Unlock with your fingerprint, your face or a security key, as well as with your password.
      </p>
      <PasswordField label="Password" value={password} onChange={setPassword} autoFocus />
    </FormScreen>
  );
}
