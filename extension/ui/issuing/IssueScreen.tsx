import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { claimLabel } from '../../../src/base/display/text.ts';
import type { Path } from '../../../src/credentials/core/claims.ts';
import type { Did } from '../../../src/did/did.ts';
import { Option, Options, toggled } from '../components/choices.tsx';
import { Callout } from '../components/feedback.tsx';
import { Select, TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { ClaimsEditor, claimsIn, type ClaimsInput, useClaimsInput } from './ClaimsEditor.tsx';

export function IssueScreen({ identity }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();
  const [id] = useState(() => crypto.randomUUID());
  const formats = useQuery('issuer.formats', {}).data ?? [];
  const [chosen, setChosen] = useState<string>();
  const [type, setType] = useState('');
  const [subject, setSubject] = useState('');
  const [issuerName, setIssuerName] = useState('');
  const [lastDay, setLastDay] = useState('');
  const [claims, setClaims] = useClaimsInput();
  const [alwaysShown, setAlwaysShown] = useState<string[]>([]);

  const {
    id: format = '',
    isSelective,
    hasIssuerName,
  } = formats.find((it) => it.id === chosen) ?? formats[0] ?? {};
  const paths = isSelective ? pathsOfInput(claims) : [];

  async function issue(): Promise<void> {
    const order = {
      format,
      type: type.trim(),
      subject: subject.trim() as Did,
      claims: claimsIn(claims),
      selective: paths.filter((path) => !alwaysShown.includes(JSON.stringify(path))),
      issuerName: (hasIssuerName && issuerName.trim()) || undefined,
      validUntil: lastDay ? new Date(`${lastDay}T23:59:59`).toISOString() : undefined,
    };
    await call('issuer.issue', { id, did: identity.did ?? '', order });
    navigate(`/issued/${id}`);
  }

  return (
    <FormScreen
      title="Issue a credential"
      back="/issued"
      submitLabel="Sign and issue"
      onSubmit={issue}
    >
      <TextField
        label="Type"
        placeholder="MembershipCredential"
        value={type}
        onChange={setType}
        autoFocus
      />
      <TextField
        label="To"
        hint="The holder’s DID."
        placeholder="did:…"
        value={subject}
        onChange={setSubject}
      />
      <ClaimsEditor input={claims} onChange={setClaims} />
      <Select
        label="Format"
        value={format}
        onChange={setChosen}
        options={formats.map((it) => ({ value: it.id, label: it.label }))}
      />
      {paths.length > 0 && (
        <Options legend="The holder may leave out">
          {paths.map((path) => {
            const key = JSON.stringify(path);
            return (
              <Option
                key={key}
                title={claimLabel(path)}
                checked={!alwaysShown.includes(key)}
                onChange={(checked) => setAlwaysShown(toggled(alwaysShown, key, !checked))}
              />
            );
          })}
        </Options>
      )}
      {hasIssuerName && (
        <TextField
          label="Your name on it"
          placeholder="Optional"
          value={issuerName}
          onChange={setIssuerName}
          optional
        />
      )}
      <TextField
        label="Valid until"
        hint="Leave it empty for no expiry."
        type="date"
        value={lastDay}
        onChange={setLastDay}
        optional
      />
      {!identity.hasRevocationList && (
        <Callout tone="warning">You will not be able to revoke it.</Callout>
      )}
    </FormScreen>
  );
}

/** Every member and item, at any depth. Nothing while the input cannot be read. */
function pathsOfInput(input: ClaimsInput): Path[] {
  const within = (value: unknown, path: Path): Path[] => {
    if (typeof value !== 'object' || value === null) return [];
    return Object.entries(value).flatMap(([key, inner]) => {
      const innerPath = [...path, Array.isArray(value) ? Number(key) : key];
      return [innerPath, ...within(inner, innerPath)];
    });
  };
  try {
    return within(claimsIn(input), []);
  } catch {
    return [];
  }
}
