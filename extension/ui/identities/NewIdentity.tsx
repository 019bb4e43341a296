import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { CurveName } from '../../../src/crypto/curves.ts';
import type { MethodInfo } from '../../../src/wallet/identities/method-info.ts';
import { AccountSelect } from '../accounts/AccountSelect.tsx';
import { Option, Options } from '../components/choices.tsx';
import { Callout, Loaded } from '../components/feedback.tsx';
import { Select, TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { methodInWords } from '../components/ledgers.ts';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

const KINDS: { lifecycle: MethodInfo['lifecycle']; title: string; text: string }[] = [
  {
    lifecycle: 'ledger',
    title: 'Public',
    text: 'Kept on a ledger. You can change its keys and add services, for a small fee each time.',
  },
  {
    lifecycle: 'hosted',
    title: 'Website',
    text: 'A file that you put on your own domain. Free, and you can change it.',
  },
  {
    lifecycle: 'key',
    title: 'Simple',
    text: 'Free, and ready at once, even offline. Its one key can never change.',
  },
];

export function NewIdentity(): ReactNode {
  const query = useQuery('networks.methods', {});
  if (query.data) return <NewIdentityForm methods={query.data} />;
  return (
    <Screen title="New identity" back="/identities">
      <Loaded query={query} />
    </Screen>
  );
}

function NewIdentityForm({ methods }: { methods: MethodInfo[] }): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState('');
  const [methodId, setMethodId] = useState<string>();
  const [curve, setCurve] = useState<CurveName>('Ed25519');
  const [account, setAccount] = useState(0);
  const [address, setAddress] = useState('');

  const method = methods.find(({ id }) => id === methodId) ?? safestOf(methods);
  const having = (lifecycle: MethodInfo['lifecycle']): MethodInfo[] =>
    methods.filter((it) => it.lifecycle === lifecycle);
  const siblings = having(method?.lifecycle);
  const isHosted = method?.lifecycle === 'hosted';

  async function create(): Promise<void> {
    const choices = method?.curves ? { curve } : isHosted ? { address } : { account };
    const id = await call('identities.create', { name, methodId: method?.id ?? '', ...choices });
    navigate(`/identities/${id}`);
  }

  return (
    <FormScreen title="New identity" back="/identities" submitLabel="Create" onSubmit={create}>
      <TextField
        label="Name"
        hint="Only you see it."
        placeholder="Work, Personal…"
        value={name}
        onChange={setName}
        maxLength={60}
        autoFocus
      />
      <Options legend="Kind">
        {KINDS.filter((kind) => having(kind.lifecycle).length > 0).map((kind) => (
          <Option
            key={kind.title}
            group="kind"
            title={kind.title}
            checked={method?.lifecycle === kind.lifecycle}
            onChange={() => setMethodId(safestOf(having(kind.lifecycle))?.id)}
          >
            {kind.text}
          </Option>
        ))}
      </Options>
      {isHosted && (
        <TextField
          label="Domain"
          hint="With a port or a path, if you like."
          placeholder="example.org"
          value={address}
          onChange={setAddress}
        />
      )}
      {method && (!isHosted || siblings.length > 1) && (
        <div className="field-row">
          <Select
            label={method.ledger ? 'Network' : 'Method'}
            value={method.id}
            onChange={setMethodId}
            options={siblings.map((it) => ({ value: it.id, label: methodInWords(it) }))}
          />
          {method.curves && (
            <Select
              label="Key type"
              value={curve}
              onChange={setCurve}
              options={method.curves.map((value) => ({ value, label: value }))}
            />
          )}
          {method.ledger?.hasFunds && (
            <AccountSelect
              label="Controlled by"
              networkId={method.ledger.id}
              {...{ account, setAccount }}
            />
          )}
        </div>
      )}
      {method?.needsBackup && (
        <Callout tone="warning">
          Only a backup file can bring a did:{method.name} back. Your recovery phrase cannot, but it
          can bring back a did:jwk.
        </Callout>
      )}
      {method?.isAccountDid && (
        <p className="hint">
          An account has one DID, with the same key on every chain. If you have used it before, even
          in another wallet, add an account under Funds for an identity that is not linked to it.
        </p>
      )}
      {method?.caveat && <Callout tone="warning">{method.caveat}</Callout>}
    </FormScreen>
  );
}

/** The first that the recovery phrase can bring back. */
function safestOf(methods: MethodInfo[]): MethodInfo | undefined {
  return methods.find(({ needsBackup }) => !needsBackup) ?? methods[0];
}
