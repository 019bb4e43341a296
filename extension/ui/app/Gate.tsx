import { type ReactNode, useState } from 'react';
import { Button } from '../components/Button.tsx';
import { PasswordField } from '../components/fields.tsx';
import { Form } from '../components/Form.tsx';
import { Hero } from '../components/Hero.tsx';
import { call } from '../state/client.ts';
import { openInTab } from './surface.ts';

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
