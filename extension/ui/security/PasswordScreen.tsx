import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Option } from '../components/choices.tsx';
import { Callout, Empty } from '../components/feedback.tsx';
import { PasswordField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { NewPassword, useNewPassword } from '../components/NewPassword.tsx';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { secretOf } from './passkey.ts';

interface Done {
  lostPasskey: boolean;
}

export function PasswordScreen(): ReactNode {
  const [done, setDone] = useState<Done>();
  if (!done) return <PasswordForm onDone={setDone} />;
  return (
    <Screen title="Change password" back="/settings">
      <Empty icon={CircleCheck} tone="good" title="Password changed">
        The wallet is encrypted under a new key. Backups that you made earlier still open with the
        old password.
      </Empty>
      {done.lostPasskey && (
        <Callout tone="warning">
          Your passkey no longer unlocks this wallet. You can add one under Settings, Passkey.
        </Callout>
      )}
    </Screen>
  );
}

function PasswordForm({ onDone }: { onDone: (done: Done) => void }): ReactNode {
  const [current, setCurrent] = useState('');
  const next = useNewPassword();
  const needsRenewal = useQuery('wallet.passkey', {}).data?.needsRenewal;
  const [keepsPasskey, setKeepsPasskey] = useState(true);

  async function change(): Promise<void> {
    const passwords = { current, next: next.confirmed() };
    const passkey = await call('wallet.passkey', {});
    if (passkey?.needsRenewal && keepsPasskey) {
      await call('wallet.checkPassword', { password: current });
      const { credentialId, salt } = passkey;
      const secret = await secretOf(passkey);
      await call('wallet.addPasskey', { password: current, credentialId, salt, secret });
    }
    await call('wallet.changePassword', passwords);
    onDone({ lostPasskey: passkey?.needsRenewal === true && !keepsPasskey });
  }

  return (
    <FormScreen
      title="Change password"
      back="/settings"
      submitLabel="Change password"
      onSubmit={change}
    >
      <PasswordField label="Current password" value={current} onChange={setCurrent} autoFocus />
      <NewPassword state={next} />
      {needsRenewal && (
        <div className="rows">
          <Option title="Keep my passkey" checked={keepsPasskey} onChange={setKeepsPasskey}>
            You will be asked to confirm it once. Otherwise it stops unlocking this wallet.
          </Option>
        </div>
      )}
    </FormScreen>
  );
}
