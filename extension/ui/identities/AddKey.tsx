import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { CurveName } from '../../../src/crypto/curves.ts';
import type { Relationship } from '../../../src/did/document.ts';
import { Option, Options } from '../components/choices.tsx';
import { Callout } from '../components/feedback.tsx';
import { PasswordField, Select, TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { unusedName } from '../documents/words.ts';
import { call } from '../state/client.ts';
import type { IdentityProps } from './IdentityScreen.tsx';
import { suitedUses, UsesField } from './UsesField.tsx';

const KEY_TYPES = [
  { value: 'Ed25519', label: 'Ed25519 (usual)' },
  { value: 'P-256', label: 'P-256' },
  { value: 'secp256k1', label: 'secp256k1' },
  { value: 'X25519', label: 'X25519 (encryption)' },
] as const;

export function AddKey({ identity }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();
  const [fragment, setFragment] = useState(() =>
    unusedName('key', [identity.document, identity.published]),
  );
  const [curve, setCurve] = useState<CurveName>('Ed25519');
  const [relationships, setRelationships] = useState<Relationship[]>(['authentication']);
  const [privateKey, setPrivateKey] = useState<string>();

  function chooseCurve(chosen: CurveName): void {
    const suited = suitedUses(chosen, identity.method);
    const kept = relationships.filter((use) => suited.includes(use));
    setCurve(chosen);
    setRelationships(kept.length > 0 ? kept : suited.slice(0, 1));
  }

  async function add(): Promise<void> {
    const key = { fragment: fragment.trim(), curve, relationships, privateKey };
    await call('drafts.addKey', { id: identity.id, ...key });
    navigate('/');
  }

  return (
    <FormScreen title="Add a key" back="/" submitLabel="Add to changes" onSubmit={add}>
      <div className="field-row">
        {!identity.method?.namesEntries && (
          <TextField label="Name" value={fragment} onChange={setFragment} maxLength={128} />
        )}
        <Select
          label="Type"
          value={curve}
          onChange={chooseCurve}
          options={KEY_TYPES.filter(
            ({ value }) => identity.method?.keyTypes?.includes(value) ?? true,
          )}
        />
      </div>
      <UsesField
        offered={suitedUses(curve, identity.method)}
        value={relationships}
        onChange={setRelationships}
        controlling={identity.method?.controlledThrough}
      />
      <Options legend="Where it comes from">
        <Option
          group="source"
          title="Make a new key"
          checked={privateKey === undefined}
          onChange={() => setPrivateKey(undefined)}
        />
        <Option
          group="source"
          title="Use a key that I have"
          checked={privateKey !== undefined}
          onChange={() => setPrivateKey('')}
        />
      </Options>
      {privateKey !== undefined && (
        <>
          <PasswordField
            label="Private key"
            hint="As a JWK, in hex or in Base58."
            value={privateKey}
            onChange={setPrivateKey}
            autoFocus
          />
          <Callout tone="warning">
            Your recovery phrase cannot bring this key back. A backup file can.
          </Callout>
        </>
      )}
    </FormScreen>
  );
}
