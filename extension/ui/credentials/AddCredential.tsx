import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { TextArea } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { call } from '../state/client.ts';

export function AddCredential(): ReactNode {
  const [, navigate] = useLocation();
  const [text, setText] = useState('');

  async function add(): Promise<void> {
    const { id } = await call('credentials.add', { text });
    navigate(`/credentials/${id}`);
  }

  return (
    <FormScreen title="Add a credential" back="/credentials" submitLabel="Add" onSubmit={add}>
      <TextArea
        label="Credential"
        hint="Paste what its issuer gave you. Tessera checks it before keeping it."
        rows={10}
        value={text}
        onChange={setText}
        autoFocus
      />
    </FormScreen>
  );
}
