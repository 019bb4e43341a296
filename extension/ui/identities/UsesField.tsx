import type { ReactNode } from 'react';
import type { Relationship } from '../../../src/did/document.ts';
import type { MethodInfo } from '../../../src/wallet/identities/method-info.ts';
import { Option, Options, toggled } from '../components/choices.tsx';
import { USES } from '../documents/words.ts';

export function suitedUses(keyType: string, method?: MethodInfo): Relationship[] {
  const all = method?.onlyUses ?? (Object.keys(USES) as Relationship[]);
  if (keyType === 'X25519') return ['keyAgreement'];
  return keyType === 'Ed25519' || method?.onlyUses
    ? all.filter((use) => use !== 'keyAgreement')
    : all;
}

interface UsesFieldProps {
  offered: Relationship[];
  value: Relationship[];
  onChange: (value: Relationship[]) => void;
  disabled?: boolean;
  /** The use that the identity's ledger obeys, where it obeys keys. */
  controlling?: Relationship;
}

export function UsesField({
  offered,
  value,
  onChange,
  disabled,
  controlling,
}: UsesFieldProps): ReactNode {
  return (
    <Options legend="What it may do">
      {offered.map((use) => (
        <Option
          key={use}
          title={
            <>
              {USES[use]} <code>{use}</code>
            </>
          }
          checked={value.includes(use)}
          disabled={disabled}
          onChange={(checked) => onChange(toggled(value, use, checked))}
        >
          {use === controlling && 'On this ledger, such a key can change the identity.'}
        </Option>
      ))}
    </Options>
  );
}
