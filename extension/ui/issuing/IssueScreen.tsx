import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { claimLabel } from '../../../src/base/display/text.ts';
import type { Path } from '../../../src/credentials/core/claims.ts';
import type { IssueFormat } from '../../../src/credentials/formats/issue.ts';
import type { Did } from '../../../src/did/did.ts';
import { Option, Options, toggled } from '../components/choices.tsx';
import { Callout } from '../components/feedback.tsx';
import { Select, TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { call } from '../state/client.ts';
import { ClaimsEditor, claimsIn, type ClaimsInput, useClaimsInput } from './ClaimsEditor.tsx';

const FORMAT_OPTIONS = [
  { value: 'dc+sd-jwt', label: 'SD-JWT VC (the holder picks what to show)' },
  { value: 'jwt_vc_json', label: 'JWT, data model 1.1' },
  { value: 'vc+jwt', label: 'JWT, data model 2.0' },
  { value: 'eddsa-rdfc-2022', label: 'Data Integrity, eddsa-rdfc-2022' },
  { value: 'eddsa-jcs-2022', label: 'Data Integrity, eddsa-jcs-2022' },
  { value: 'Ed25519Signature2020', label: 'Data Integrity, Ed25519Signature2020' },
  { value: 'JcsEd25519Signature2020', label: 'IOTA Tangle, JcsEd25519Signature2020' },
] as const satisfies { value: IssueFormat; label: string }[];

export function IssueScreen({ identity }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();
  const [id] = useState(() => crypto.randomUUID());
  const [format, setFormat] = useState<IssueFormat>('dc+sd-jwt');
  const [type, setType] = useState('');
  const [subject, setSubject] = useState('');
  const [issuerName, setIssuerName] = useState('');
  const [lastDay, setLastDay] = useState('');
  const [claims, setClaims] = useClaimsInput();
  const [alwaysShown, setAlwaysShown] = useState<string[]>([]);

  const isSelective = format === 'dc+sd-jwt';
  const paths = isSelective ? pathsOfInput(claims) : [];

  async function issue(): Promise<void> {
    const order = {
      format,
      type: type.trim(),
      subject: subject.trim() as Did,
      claims: claimsIn(claims),
      selective: paths.filter((path) => !alwaysShown.includes(JSON.stringify(path))),
      issuerName: (!isSelective && issuerName.trim()) || undefined,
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
      <Select label="Format" value={format} onChange={setFormat} options={FORMAT_OPTIONS} />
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
      {!isSelective && (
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
