import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { linesOf, TextArea, TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { unusedName } from '../documents/words.ts';
import { call } from '../state/client.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

export function AddService({ identity }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();
  const [fragment, setFragment] = useState(() => unusedName('service', identity.document));
  const [type, setType] = useState('LinkedDomains');
  const [addresses, setAddresses] = useState('');

  async function add(): Promise<void> {
    const [first = '', ...more] = linesOf(addresses);
    const all = [first, ...more];
    // The Domain Linkage specification wraps a list, where other services give it bare.
    const several = type.trim() === 'LinkedDomains' ? { origins: all } : all;
    const service = {
      fragment: fragment.trim(),
      type: type.trim(),
      serviceEndpoint: more.length === 0 ? first : several,
    };
    await call('drafts.enqueue', {
      id: identity.id,
      updates: [{ kind: 'createService', ...service }],
    });
    navigate('/');
  }

  return (
    <FormScreen title="Add a service" back="/" submitLabel="Add to changes" onSubmit={add}>
      <p className="lead">A service tells others where to find you. Anyone can read it.</p>
      <TextArea
        label="Address"
        hint="For several, one on each line."
        placeholder="https://example.org/"
        rows={2}
        value={addresses}
        onChange={setAddresses}
        autoFocus
      />
      <TextField
        label="Type"
        hint="LinkedDomains says that a website is yours."
        value={type}
        onChange={setType}
      />
      {!identity.method?.namesEntries && (
        <TextField label="Name" value={fragment} onChange={setFragment} maxLength={128} />
      )}
    </FormScreen>
  );
}
