import { RefreshCw, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Redirect, useLocation } from 'wouter';
import { shorten } from '../../../src/base/display/text.ts';
import type { Update } from '../../../src/did/update.ts';
import type { KeyView } from '../../../src/wallet/identities/views.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { ActionButton } from '../components/Form.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { Quoted, RawData } from '../components/text.tsx';
import { Consequences } from '../documents/Consequences.tsx';
import { call } from '../state/client.ts';
import type { IdentityProps } from './IdentityScreen.tsx';
import { suitedUses, UsesField } from './UsesField.tsx';

const ORIGINS = {
  derived: 'In this wallet. Your recovery phrase brings it back.',
  inserted: 'In this wallet only. Your recovery phrase cannot bring it back.',
  absent: 'Not in this wallet.',
};

export function KeyScreen({ identity, index }: IdentityProps & { index: number }): ReactNode {
  const key = identity.keys[index];
  return key ? <KeyDetails identity={identity} view={key} /> : <Redirect to="/" replace />;
}

function KeyDetails({ identity, view }: IdentityProps & { view: KeyView }): ReactNode {
  const { id, can } = identity;
  const { fragment, keyType, relationships } = view;
  const [, navigate] = useLocation();
  const [uses, setUses] = useState(relationships);
  const [asking, setAsking] = useState<'rotate' | 'remove'>();

  const attached = uses.filter((use) => !relationships.includes(use));
  const detached = relationships.filter((use) => !uses.includes(use));
  const updates = (
    [
      { kind: 'attachRelationships', fragment, relationships: attached },
      { kind: 'detachRelationships', fragment, relationships: detached },
    ] satisfies Update[]
  ).filter((update) => update.relationships.length > 0);
  const removal: Update[] = [{ kind: 'deleteMethod', fragment }];

  async function enqueue(changes: Update[]): Promise<void> {
    await call('drafts.enqueue', { id, updates: changes });
    navigate('/');
  }

  async function rotate(): Promise<void> {
    await call('drafts.rotateKey', { id, fragment });
    navigate('/');
  }

  const footer =
    updates.length > 0 ? (
      <ActionButton tone="primary" work={() => enqueue(updates)}>
        Add to changes
      </ActionButton>
    ) : (
      <div className="button-row">
        <Button icon={Trash2} onClick={() => setAsking('remove')}>
          Remove…
        </Button>
        <Button icon={RefreshCw} onClick={() => setAsking('rotate')}>
          Rotate…
        </Button>
      </div>
    );

  return (
    <Screen title={<Quoted>{shorten(fragment)}</Quoted>} back="/" footer={can.edit && footer}>
      <Facts>
        <Fact label="Type">
          <Quoted>{keyType}</Quoted>
        </Fact>
        <Fact label="Private key">{ORIGINS[view.origin ?? 'absent']}</Fact>
      </Facts>
      <UsesField
        offered={[...new Set([...suitedUses(keyType, identity.method), ...relationships])]}
        value={uses}
        onChange={setUses}
        disabled={!can.edit}
        controlling={identity.method?.controlledThrough}
      />
      {detached.length > 0 && <Consequences id={id} action={{ kind: 'edit', updates }} />}
      <RawData label="Public key" value={view.method} />

      {asking && (
        <Dialog
          title={asking === 'rotate' ? 'Rotate this key?' : 'Remove this key?'}
          confirmLabel="Add to changes"
          onConfirm={asking === 'rotate' ? rotate : () => enqueue(removal)}
          onClose={() => setAsking(undefined)}
        >
          <p>
            {asking === 'rotate' && 'A new key takes over everything that this one may do. '}
            The old key keeps working until the change is published.
          </p>
          <Consequences
            id={id}
            action={
              asking === 'rotate'
                ? { kind: 'rotate', fragment }
                : { kind: 'edit', updates: removal }
            }
          />
        </Dialog>
      )}
    </Screen>
  );
}
