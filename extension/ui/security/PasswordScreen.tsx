import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Empty } from '../components/feedback.tsx';
import { PasswordField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { NewPassword, useNewPassword } from '../components/NewPassword.tsx';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';

export function PasswordScreen(): ReactNode {
  const [isDone, setIsDone] = useState(false);
  if (!isDone) return <PasswordForm onDone={() => setIsDone(true)} />;
  return (
    <Screen title="Change password" back="/settings">
      <Empty icon={CircleCheck} tone="good" title="Password changed">
        Backups that you made earlier still open with the old one.
      </Empty>
    </Screen>
  );
}

function PasswordForm({ onDone }: { onDone: () => void }): ReactNode {
  const [current, setCurrent] = useState('');
  const next = useNewPassword();

  async function change(): Promise<void> {
    await call('wallet.changePassword', { current, next: next.confirmed() });
    onDone();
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
    </FormScreen>
  );
}
