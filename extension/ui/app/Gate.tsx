import { Fingerprint } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../components/Button.tsx';
import { PasswordField } from '../components/fields.tsx';
import { ActionButton, Form } from '../components/Form.tsx';
import { Hero } from '../components/Screen.tsx';
import { secretOf } from '../security/passkey.ts';
import { StartOver } from '../security/StartOver.tsx';
import { call } from '../state/client.ts';
import { openInTab } from '../state/surface.ts';
import { useQuery } from '../state/use-query.ts';

interface GateProps {
  /** Says why the person is here, when it is not that they opened the wallet. */
  lead?: ReactNode;
  children?: ReactNode;
}

export function Locked({ lead, children }: GateProps): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <Hero title="Welcome back" lead={lead ?? 'Enter your password to unlock Tessera.'}>
      <Form submitLabel="Unlock" onSubmit={() => call('wallet.unlock', { password })}>
        <PasswordField label="Password" value={password} onChange={setPassword} autoFocus />
      </Form>
      <PasskeyButton />
      {children}
    </Hero>
  );
}

function PasskeyButton(): ReactNode {
  const passkey = useQuery('wallet.passkey', {}).data;
  if (!passkey) return null;

  const unlock = async (): Promise<void> =>
    call('wallet.unlockWithPasskey', { secret: await secretOf(passkey) });
  return (
    <ActionButton icon={Fingerprint} work={unlock}>
      Use my passkey
    </ActionButton>
  );
}

export function Damaged({ children }: GateProps): ReactNode {
  return (
    <Hero
      title="This wallet cannot be read"
      lead="What the browser has stored is damaged. Your recovery phrase or a backup file brings the wallet back."
    >
      <StartOver label="Restore my wallet…" />
      {children}
    </Hero>
  );
}

export function NotSetUp({ lead, children }: GateProps): ReactNode {
  return (
    <Hero title="Welcome to Tessera" lead={lead ?? 'Setting up your wallet takes two minutes.'}>
      <Button tone="primary" onClick={() => openInTab()}>
        Set up Tessera
      </Button>
      {children}
    </Hero>
  );
}
